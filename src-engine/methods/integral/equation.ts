/**
 * The boundary's integral equation. The option is worth its payoff plus W = Σ_paid yⱼAⱼ − Σ_received yⱼAⱼ, where
 *
 *     yⱼAⱼ = E[discounted yⱼ at expiry; P > R] + ∫ qⱼ E[discounted yⱼ at s; not in the exercise region] ds.
 *
 * On the boundary W = 0 (the paper's F = K − u) and W′ = 0 (smooth fit), with ′ along the lines. We impose the two as
 * one Robin condition, cW + W′ = 0, as the paper's (BC2) does. W = 0 alone is an equation of the first kind, which
 * hardly feels short waves in the mix and so leaves the boundary's Hessian loose; with W′ it is of the second kind.
 * The residual is ln(gains / losses), the positive terms over the negative ones.
 */
import { largestMagnitude } from '../../math/matrix.ts';
import { BundleMaker, crossingTolerance, type Bundle } from './bundle.ts';
import { BundleCache } from './bundle-cache.ts';
import type { Step } from './diffusion.ts';
import type { Direction } from './direction.ts';
import type { LegPoint } from './legs.ts';
import type { Slice } from './lines.ts';
import { LognormalResidual } from './residual.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { panelAt, type Panel } from './surface/panels.ts';
import type { Shape } from './surface/shape.ts';
import { blendAt, blended, type TimeBlend } from './surface/surface.ts';
import { settlingCuts, spanNodes, spansFrom } from './time-rule.ts';
import { LocalExpectation } from './wkb/expectation.ts';
import { LocalResidual } from './wkb/residual.ts';

/** One expectation in the equation: at a node of the time integral, or at expiry. */
export interface Stage {
  step: Step;
  weight: number;
  /** Each leg's multiple: its yield times the quadrature weight, or 1 at expiry. */
  weights: Float64Array;
  /** Null at expiry. Without weights where there is no exercise region. */
  blend: TimeBlend | null;
}

/** A point of the boundary where the equation is imposed. */
export interface Start {
  time: number;
  point: LegPoint;
  direction: Direction;
  /** c */
  robin: number;
  stages: Stage[];
  bundles: Bundle[];
  /** Where each line crossed last time, stage after stage. */
  guesses: Float64Array;
}

/** The residual at a start, and its derivatives. */
export interface Row {
  residual: number;
  /** The size of the negative terms: cW + W′ is about `losses` times the residual. */
  losses: number;
  /** By ln f at the start itself. */
  local: number;
  /** By the coefficients of ln f at each stage, one stage after another. */
  kernel: Float64Array;
}

export interface Residual {
  evaluate(start: Start, logBoundary: number, slices: readonly (Slice | null)[]): Row;
}

/** c·√(time to the end of the period): the weight of W against W′. */
const ROBIN = 1;
const LEAST_SPAN_POINTS = 2;

export class Equation {
  private readonly setting: Setting;
  private readonly resolution: Resolution;
  private readonly panels: readonly Panel[];
  private readonly shape: Shape;
  private readonly residual: Residual;
  private readonly cache: BundleCache;

  constructor(setting: Setting, resolution: Resolution, panels: readonly Panel[], shape: Shape) {
    this.setting = setting;
    this.resolution = resolution;
    this.panels = panels;
    this.shape = shape;
    this.residual = setting.transports
      ? new LocalResidual(
          setting,
          new LocalExpectation(setting, setting.transports, resolution.solving.digits),
          shape.basis.size,
        )
      : new LognormalResidual(setting.legs, shape, crossingTolerance(resolution.solving));
    this.cache = new BundleCache(
      setting,
      new BundleMaker(resolution.solving, [setting.problem.seed, resolution.index, 0]),
    );
  }

  stagesFrom(time: number): Stage[] {
    const { setting, panels } = this;
    const { diffusion, expiry, today } = setting;
    const cuts = settlingCuts(setting, today.mix, time);
    const stages = spansFrom(setting, time, cuts).flatMap((span) => {
      // A span far from the start, or short beside the option's life, needs fewer points.
      const nearness = (1 - Math.sqrt(span.from / span.to)) * Math.sqrt(panelShare(panels, time + span.from, expiry));
      const count = Math.max(Math.ceil(this.resolution.timePoints * Math.sqrt(nearness)), LEAST_SPAN_POINTS);
      return spanNodes(span, count).map(({ elapsed, weight }): Stage => ({
        step: diffusion.step(time, elapsed),
        weight,
        weights: diffusion.yieldsAt(time + elapsed).map((q) => q * weight),
        blend: blendAt(panels, time + elapsed),
      }));
    });
    return [
      ...stages,
      { step: diffusion.step(time, expiry - time), weight: 1, weights: diffusion.ray.map(() => 1), blend: null },
    ];
  }

  startAt(time: number, point: LegPoint, stages = this.stagesFrom(time)): Start {
    const { diffusion } = this.setting;
    const factors = diffusion.at(time);
    const direction = this.cache.direction(point, factors, 'boundary');
    const bundles = stages.map(({ step, blend }, k) =>
      this.cache.bundle(point, step, blend ? 'boundary' : 'expiry', k, direction),
    );
    const robin = ROBIN / Math.sqrt(panelAt(this.panels, time).end - time) + largestMagnitude(direction.move);
    const guesses = new Float64Array(bundles.reduce((count, { weights }) => count + weights.length, 0)).fill(NaN);
    return { time, point, direction, robin, stages, bundles, guesses };
  }

  slicesFor(stages: readonly Stage[], coefficients: Float64Array): (Slice | null)[] {
    const { shape } = this;
    return stages.map(({ blend }) =>
      blend?.weights.length ? { shape, coefficients: blended(coefficients, blend, shape.basis.size) } : null,
    );
  }

  /** The equation at a start whose own ln f is `logBoundary`. */
  evaluate(start: Start, logBoundary: number, slices: readonly (Slice | null)[]): Row {
    return this.residual.evaluate(start, logBoundary, slices);
  }
}

function panelShare(panels: readonly Panel[], time: number, expiry: number): number {
  const { start, end } = panelAt(panels, time);
  return Math.max((end - start) / expiry, 0.1);
}
