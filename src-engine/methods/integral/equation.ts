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
import type { Step } from './diffusion.ts';
import type { LegPoint } from './legs.ts';
import type { Aim } from './lines/aim.ts';
import { BundleMaker, type Bundle } from './lines/bundle.ts';
import type { Direction } from './lines/direction.ts';
import { Fan } from './lines/fan.ts';
import { crossingTolerance, VARIANTS } from './lines/rules.ts';
import { LognormalResidual } from './residual.ts';
import type { Resolution } from './resolution.ts';
import type { Sensitivities } from './sensitivities.ts';
import type { Setting } from './setting.ts';
import { panelAt, type Panel, type TimeBlend } from './surface/panels.ts';
import type { Shape } from './surface/shape.ts';
import { blended, type Slice } from './surface/surface.ts';
import { equationNodes } from './time-nodes.ts';
import { LocalExpectation } from './wkb/expectation.ts';
import { LocalResidual } from './wkb/residual.ts';

/** One expectation in the equation: at a node of the time integral, or at expiry. */
export interface Stage {
  step: Step;
  weight: number;
  /** Null at expiry, where each leg counts once. */
  yields: Float64Array | null;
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
}

/** The residual at a start, and its derivatives. */
export interface Row {
  residual: number;
  /** The size of the negative terms: cW + W′ is about `losses` times the residual. */
  losses: number;
  /** By ln f at the start itself. */
  local: number;
}

export interface Residual {
  /**
   * At the start's mix, with the legs at `logs`. The derivatives by the coefficients of ln f at each stage, one stage
   * after another, go into `kernel`, which must be zero, from `at` on.
   */
  evaluate(start: Start, logs: Float64Array, slices: readonly (Slice | null)[], kernel: Float64Array, at: number): Row;
  /** Adds a multiple of the derivatives of cW + W′ by the volatilities, the correlations and the rate. */
  addRisk(
    start: Start,
    logs: Float64Array,
    slices: readonly (Slice | null)[],
    multiple: number,
    sum: Sensitivities,
  ): void;
}

/** c·√(time to the end of the panel): the weight of W against W′. */
const ROBIN = 1;

export class Equation {
  private readonly setting: Setting;
  private readonly resolution: Resolution;
  private readonly panels: readonly Panel[];
  private readonly shape: Shape;
  private readonly residual: Residual;
  private readonly maker: BundleMaker;
  private readonly logs: Float64Array;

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
      : new LognormalResidual(setting, shape.basis.size, crossingTolerance(resolution.solving));
    this.maker = new BundleMaker(resolution.solving, [setting.problem.seed, resolution.index, 0]);
    this.logs = new Float64Array(setting.legs.count);
  }

  fanFrom(point: LegPoint, aim?: Aim): Fan {
    return new Fan(this.setting, this.maker, point, aim);
  }

  stagesFrom(time: number): Stage[] {
    const { diffusion, expiry } = this.setting;
    const stages = equationNodes(this.setting, this.resolution, this.panels, time).map(
      ({ elapsed, weight, yields, blend }): Stage => ({ step: diffusion.step(time, elapsed), weight, yields, blend }),
    );
    return [...stages, { step: diffusion.step(time, expiry - time), weight: 1, yields: null, blend: null }];
  }

  /** Quasi-random lines take their scramblings in turn, stage by stage, from `firstVariant`. */
  startAt(time: number, fan: Fan, stages = this.stagesFrom(time), firstVariant = 0): Start {
    const direction = fan.aim.direction(this.setting.diffusion.at(time), 'boundary');
    const bundles = stages.map(({ step, blend }, k) =>
      fan.bundle(step, blend ? 'boundary' : 'expiry', (firstVariant + k) % VARIANTS, direction),
    );
    const robin = ROBIN / Math.sqrt(panelAt(this.panels, time).end - time) + largestMagnitude(direction.move);
    return { time, point: fan.point, direction, robin, stages, bundles };
  }

  slicesFor(stages: readonly Stage[], coefficients: Float64Array): (Slice | null)[] {
    const { shape } = this;
    return stages.map(({ blend }) =>
      blend?.weights.length ? { shape, coefficients: blended(coefficients, blend, shape.basis.size) } : null,
    );
  }

  /** The equation at a start whose own ln f is `logBoundary`. */
  evaluate(start: Start, logBoundary: number, slices: readonly (Slice | null)[], kernel: Float64Array, at = 0): Row {
    return this.residual.evaluate(start, start.point.logsAtRatio(logBoundary, this.logs), slices, kernel, at);
  }

  addRisk(
    start: Start,
    logBoundary: number,
    slices: readonly (Slice | null)[],
    multiple: number,
    sum: Sensitivities,
  ): void {
    this.residual.addRisk(start, start.point.logsAtRatio(logBoundary, this.logs), slices, multiple, sum);
  }
}
