/** Questions about a solved option at other spots and times. */
import { largestMagnitude, zeroMatrix } from '../../math/matrix.ts';
import { intrinsic } from '../../payoffs/payoff.ts';
import type { ExerciseRegion, Explorer } from '../method.ts';
import { boundaryDoubts, boundaryGreeks } from './boundary-greeks.ts';
import { usesRatios } from './collocation.ts';
import { Equation } from './equation.ts';
import { europeanRepresentation } from './european.ts';
import { spotSensitivities } from './greeks.ts';
import { climb } from './ladder.ts';
import { LegPoint } from './legs.ts';
import { premiumAt } from './price.ts';
import { Representation } from './representation.ts';
import { exploringFineness, type Resolution } from './resolution.ts';
import type { Rung } from './rung.ts';
import { greeksFrom } from './sensitivities.ts';
import { firstExerciseTime, naturalLength, type Setting } from './setting.ts';
import type { Solution } from './solve.ts';
import { Surface } from './surface/surface.ts';

/** A boundary this well known, as a relative move, is good enough to draw. */
const GOOD_TO_DRAW = 2.5e-3;
/** Two rungs differ by about the error of the coarser. The finer has at most this share of it. */
const FINER_SHARE = 0.5;
/** The most work in a sweep for a picture, in rough nanoseconds. */
const DRAWING_WORK = 1e8;

class Region implements ExerciseRegion {
  readonly surface: Surface;
  private readonly setting: Setting;
  private readonly coarse: Surface;
  private readonly equation: Equation;
  private readonly point: LegPoint;
  private readonly isJudged: boolean;

  /** `isJudged` if the valuation has already judged these surfaces at today's point, and warned of any doubt. */
  constructor(setting: Setting, [surface, coarse]: Surface[], resolution: Resolution, isJudged = false) {
    this.isJudged = isJudged;
    this.setting = setting;
    this.surface = surface;
    this.coarse = coarse;
    this.equation = new Equation(setting, resolution, surface.data.panels, surface.shape);
    this.point = new LegPoint(setting.legs);
  }

  signedDistance(time: number, spots: ArrayLike<number>): number {
    const point = this.point.atSpots(spots);
    // In the last moments the fitted surface may stray above P = R, where exercise pays nothing.
    return point.logRatio - Math.min(this.surface.logBoundary(time, point), 0);
  }

  /** The larger of what the rungs disagree on and what the equation, imposed at this very point, still asks for. */
  uncertainty(time: number, spots: ArrayLike<number>): number {
    const { surface, equation, setting } = this;
    const point = new LegPoint(setting.legs).atSpots(spots);
    const logBoundary = surface.logBoundary(time, point);
    if (logBoundary === -Infinity) return 0;
    const disagreement = FINER_SHARE * Math.abs(logBoundary - this.coarse.logBoundary(time, point));
    if (time >= setting.expiry) return disagreement;
    const start = equation.startAt(time, equation.fanFrom(point));
    const { size } = surface.shape.basis;
    const kernel = new Float64Array(start.stages.length * size);
    const slices = equation.slicesFor(start.stages, surface.data.coefficients);
    const { residual, local } = equation.evaluate(start, logBoundary, slices, kernel);
    // The first term of the basis is the constant: this is the response to moving the whole surface.
    const response = start.stages.reduce((sum, _, k) => sum + kernel[k * size], local);
    const asked = Math.abs(residual / response);
    return Math.max(disagreement, Number.isFinite(asked) ? asked : Infinity);
  }

  boundaryGreeks(time: number, spots: ArrayLike<number>) {
    const { setting, surface, coarse } = this;
    const point = this.point.atSpots(spots);
    const judged =
      this.isJudged && time === 0 && point.mix.every((share, j) => Math.abs(share - setting.today.mix[j]) < 1e-12);
    if (!judged && boundaryDoubts(setting, surface, coarse, time, point).length > 0) return null;
    return boundaryGreeks(setting, surface, time, point);
  }
}

export const NO_REGION: ExerciseRegion = { signedDistance: () => Infinity, uncertainty: () => 0 };

function regionAround(setting: Setting, solution: Solution, anchors: readonly (readonly number[])[]): Region {
  const surfaces = solution.surfaces.map((data) => new Surface(data, setting.legs.count));
  const known = new Region(setting, surfaces, solution.resolution, true);
  const time = firstExerciseTime(setting);
  const worst = (region: Region): number => Math.max(0, ...anchors.map((spots) => region.uncertainty(time, spots)));
  let best = { region: known, doubt: worst(known) };
  if (best.doubt <= GOOD_TO_DRAW / 2) return known;
  const logs = anchors.map((spots) => new LegPoint(setting.legs).atSpots(spots).logs);
  const isSettled = (rung: Rung, below: Rung | undefined): boolean => {
    if (!below) return false;
    const region = new Region(setting, [rung.surface, below.surface], rung.resolution);
    const doubt = worst(region);
    if (doubt < best.doubt) best = { region, doubt };
    return doubt <= GOOD_TO_DRAW;
  };
  climb(setting, { anchors: [setting.today.logs, ...logs], workLimit: DRAWING_WORK, isSettled });
  return best.region;
}

/** Today's figures at other spots. */
function valuer(setting: Setting, solution: Solution, region: Region | null): Pick<Explorer, 'at' | 'priceAt'> {
  const { problem, legs } = setting;
  const { payoff } = problem;
  const { resolution } = solution;
  const { fineness } = solution.european;
  const carry = new Representation(
    setting,
    region?.surface ?? null,
    legs.assetCount > 3 ? exploringFineness(resolution) : resolution.pricing,
  );
  // The European part's error is the difference from the coarser rule, so that rule meets it too.
  const atExpiry = europeanRepresentation(setting, fineness.coarser ?? fineness);
  const valueAt = (spots: readonly number[]) => {
    const floor = problem.exercise.style === 'american' ? intrinsic(payoff, spots) : 0;
    if (region && region.signedDistance(0, spots) <= 0) return { price: floor, errorEstimate: 0, held: null };
    const origin = { time: 0, point: new LegPoint(legs).atSpots(spots) };
    const { premium: signed, timeNodes } = premiumAt(setting, carry, origin);
    const premium = Math.max(signed, 0);
    const misplaced = region ? region.uncertainty(0, spots) / naturalLength(setting, origin.point.mix, 0) : 0;
    return {
      price: Math.max(atExpiry.atExpiry(origin, 'value').value + premium, floor),
      errorEstimate: solution.errorEstimate + premium * Math.min(misplaced, 1),
      held: { origin, timeNodes },
    };
  };
  return {
    priceAt(spots) {
      const { price, errorEstimate } = valueAt(spots);
      return { price, errorEstimate };
    },
    at(spots) {
      const { held, ...priced } = valueAt(spots);
      if (!held) return { ...priced, delta: payoff.gainSlopes(spots), gamma: zeroMatrix(spots.length) };
      const { origin, timeNodes } = held;
      const sum = spotSensitivities(setting, region ? carry : atExpiry, origin, timeNodes);
      const { delta, gamma } = greeksFrom(setting, origin.point, sum);
      return { ...priced, delta, gamma };
    },
  };
}

/** The first two rungs of a solve around these points alone. */
function localRegion(setting: Setting, anchors: readonly Float64Array[]): Region | null {
  const isSettled = (_: Rung, below: Rung | undefined): boolean => below !== undefined;
  const { rungs } = climb(setting, { anchors, workLimit: DRAWING_WORK, isSettled });
  return rungs.length < 2 ? null : new Region(setting, [rungs[0].surface, rungs[1].surface], rungs[0].resolution);
}

/**
 * One fit across all the anchors can be good enough to draw and too coarse to differentiate. Where it cannot vouch for
 * the derivatives, they come from a solve between the two nearest anchors, made when it is first needed.
 */
function withLocalDerivatives(
  setting: Setting,
  region: Region,
  anchors: readonly (readonly number[])[],
): ExerciseRegion {
  const points = anchors.map((spots) => new LegPoint(setting.legs).atSpots(spots));
  const locals = new Map<string, Region | null>();
  const localAt = (spots: ArrayLike<number>): Region | null => {
    const { mix } = new LegPoint(setting.legs).atSpots(spots);
    const distances = points.map((point) => largestMagnitude(point.mix.map((share, j) => share - mix[j])));
    const pair = [...points.keys()]
      .sort((a, b) => distances[a] - distances[b])
      .slice(0, 2)
      .sort((a, b) => a - b);
    const key = pair.join();
    if (!locals.has(key))
      locals.set(
        key,
        localRegion(
          setting,
          pair.map((k) => points[k].logs),
        ),
      );
    return locals.get(key) ?? null;
  };
  return {
    signedDistance: (time, spots) => region.signedDistance(time, spots),
    uncertainty: (time, spots) => region.uncertainty(time, spots),
    boundaryGreeks: (time, spots) =>
      region.boundaryGreeks(time, spots) ?? localAt(spots)?.boundaryGreeks(time, spots) ?? null,
  };
}

export function explore(setting: Setting, solution: Solution, anchors: readonly (readonly number[])[]): Explorer {
  const region = solution.surfaces.length > 0 ? regionAround(setting, solution, anchors) : null;
  const figures = valuer(setting, solution, region);
  if (!region) return { region: NO_REGION, ...figures };
  const canSharpen =
    anchors.length > 1 && usesRatios(setting) && boundaryGreeks(setting, region.surface, 0, setting.today) !== null;
  return { region: canSharpen ? withLocalDerivatives(setting, region, anchors) : region, ...figures };
}
