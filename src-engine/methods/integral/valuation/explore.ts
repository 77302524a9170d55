/** Questions about a solved option at other spots and times. */
import { largestMagnitude, zeroMatrix } from '../../../math/matrix.ts';
import { intrinsic } from '../../../payoffs/payoff.ts';
import type { ExerciseRegion, Explorer } from '../../method.ts';
import { Equation } from '../equation/equation.ts';
import { refine, type SolvedLevel } from '../equation/refinement.ts';
import { equationNodes } from '../equation/time-nodes.ts';
import { europeanRepresentation } from '../expectation/european.ts';
import { premiumAt, Representation } from '../expectation/representation.ts';
import { boundaryGreeks, unsettledDerivatives } from '../greeks/boundary-greeks.ts';
import { greeksFrom, spotSensitivities } from '../greeks/greeks.ts';
import { firstExerciseTime, naturalLength, usesRatios, type SolverContext } from '../problem/context.ts';
import { LegPoint } from '../problem/legs.ts';
import { exploringOrder, type Resolution } from '../problem/resolution.ts';
import { FINER_FRACTION } from '../schemes.ts';
import { Surface } from '../surface/surface.ts';
import type { Solution } from './solve.ts';

/** A boundary this well known, as a relative move, is good enough to draw. */
const GOOD_TO_DRAW = 2.5e-3;
/** The most work in an iteration for a picture, in rough nanoseconds. */
const DRAWING_WORK = 1e8;

class Region implements ExerciseRegion {
  readonly surface: Surface;
  private readonly context: SolverContext;
  private readonly coarse: Surface;
  private readonly equation: Equation;
  private readonly point: LegPoint;
  private readonly isChecked: boolean;

  /** `isChecked` if the valuation has already compared these surfaces at today's point, and warned of any difference. */
  constructor(context: SolverContext, [surface, coarse]: Surface[], resolution: Resolution, isChecked = false) {
    this.isChecked = isChecked;
    this.context = context;
    this.surface = surface;
    this.coarse = coarse;
    this.equation = new Equation(context, resolution, surface.data.panels, surface.shape);
    this.point = new LegPoint(context.legs);
  }

  signedDistance(time: number, spots: ArrayLike<number>): number {
    const point = this.point.atSpots(spots);
    // In the last moments the fitted surface may stray above P = R, where exercise pays nothing.
    return point.logRatio - Math.min(this.surface.logBoundary(time, point), 0);
  }

  /** The larger of what the levels disagree on and what the equation, imposed at this very point, still asks for. */
  uncertainty(time: number, spots: ArrayLike<number>): number {
    const { surface, equation, context } = this;
    const point = new LegPoint(context.legs).atSpots(spots);
    const logBoundary = surface.logBoundary(time, point);
    if (logBoundary === -Infinity) return 0;
    const disagreement = FINER_FRACTION * Math.abs(logBoundary - this.coarse.logBoundary(time, point));
    if (time >= context.expiry) return disagreement;
    const timeNodes = equationNodes(equation.grid, time);
    const collocationPoint = equation.pointAt(time, equation.cacheFrom(point), timeNodes);
    const { size } = surface.shape.basis;
    const kernel = new Float64Array(timeNodes.length * size);
    const slices = equation.slicesFor(timeNodes, surface.data.coefficients);
    const { residual, local } = equation.evaluate(collocationPoint, logBoundary, slices, kernel);
    // The first term of the basis is the constant: this is the response to moving the whole surface.
    const response = timeNodes.reduce((sum, _, k) => sum + kernel[k * size], local);
    const asked = Math.abs(residual / response);
    return Math.max(disagreement, Number.isFinite(asked) ? asked : Infinity);
  }

  boundaryGreeks(time: number, spots: ArrayLike<number>) {
    const { context, surface, coarse } = this;
    const point = this.point.atSpots(spots);
    const checked =
      this.isChecked && time === 0 && point.mix.every((share, j) => Math.abs(share - context.today.mix[j]) < 1e-12);
    if (!checked && unsettledDerivatives(context, surface, coarse, time, point).length > 0) return null;
    return boundaryGreeks(context, surface, time, point);
  }
}

export const NO_REGION: ExerciseRegion = { signedDistance: () => Infinity, uncertainty: () => 0 };

function regionAround(context: SolverContext, solution: Solution, anchors: readonly (readonly number[])[]): Region {
  const surfaces = solution.surfaces.map((data) => new Surface(data, context.legs.count));
  const known = new Region(context, surfaces, solution.resolution, true);
  const time = firstExerciseTime(context);
  const worst = (region: Region): number => Math.max(0, ...anchors.map((spots) => region.uncertainty(time, spots)));
  let best = { region: known, error: worst(known) };
  if (best.error <= GOOD_TO_DRAW / 2) return known;
  const logs = anchors.map((spots) => new LegPoint(context.legs).atSpots(spots).logs);
  const isSettled = (level: SolvedLevel, coarser: SolvedLevel | undefined): boolean => {
    if (!coarser) return false;
    const region = new Region(context, [level.surface, coarser.surface], level.resolution);
    const error = worst(region);
    if (error < best.error) best = { region, error };
    return error <= GOOD_TO_DRAW;
  };
  refine(context, { anchors: [context.today.logs, ...logs], workLimit: DRAWING_WORK, isSettled });
  return best.region;
}

/** Today's figures at other spots. */
function valuer(context: SolverContext, solution: Solution, region: Region | null): Pick<Explorer, 'at' | 'priceAt'> {
  const { problem, legs } = context;
  const { payoff } = problem;
  const { resolution } = solution;
  const { order } = solution.european;
  const carryOrder = legs.assetCount > 3 ? exploringOrder(resolution) : resolution.pricing;
  const carry = new Representation(context, region?.surface ?? null, carryOrder);
  // The European part's error is the difference from the coarser rule, so that rule meets it too.
  const atExpiry = europeanRepresentation(context, order.coarser ?? order);
  const valueAt = (spots: readonly number[]) => {
    const floor = problem.exercise.style === 'american' ? intrinsic(payoff, spots) : 0;
    if (region && region.signedDistance(0, spots) <= 0) return { price: floor, errorEstimate: 0, held: null };
    const origin = { time: 0, point: new LegPoint(legs).atSpots(spots) };
    const { premium: signed, timeNodes } = premiumAt(context, carry, origin);
    const premium = Math.max(signed, 0);
    const misplaced = region ? region.uncertainty(0, spots) / naturalLength(context, origin.point.mix, 0) : 0;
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
      const sum = spotSensitivities(context, region ? carry : atExpiry, origin, timeNodes);
      const { delta, gamma } = greeksFrom(context, origin.point, sum);
      return { ...priced, delta, gamma };
    },
  };
}

/** The first two levels of a solve around these points alone. */
function localRegion(context: SolverContext, anchors: readonly Float64Array[]): Region | null {
  const isSettled = (_: SolvedLevel, coarser: SolvedLevel | undefined): boolean => coarser !== undefined;
  const { levels } = refine(context, { anchors, workLimit: DRAWING_WORK, isSettled });
  return levels.length < 2 ? null : new Region(context, [levels[0].surface, levels[1].surface], levels[0].resolution);
}

/**
 * One fit across all the anchors can be good enough to draw and too coarse to differentiate. Where its derivatives have
 * not settled, they come from a solve between the two nearest anchors, made when it is first needed.
 */
function withLocalDerivatives(
  context: SolverContext,
  region: Region,
  anchors: readonly (readonly number[])[],
): ExerciseRegion {
  const points = anchors.map((spots) => new LegPoint(context.legs).atSpots(spots));
  const locals = new Map<string, Region | null>();
  const localAt = (spots: ArrayLike<number>): Region | null => {
    const { mix } = new LegPoint(context.legs).atSpots(spots);
    const distances = points.map((point) => largestMagnitude(point.mix.map((share, j) => share - mix[j])));
    const pair = [...points.keys()]
      .sort((a, b) => distances[a] - distances[b])
      .slice(0, 2)
      .sort((a, b) => a - b);
    const key = pair.join();
    const logs = pair.map((k) => points[k].logs);
    if (!locals.has(key)) locals.set(key, localRegion(context, logs));
    return locals.get(key) ?? null;
  };
  return {
    signedDistance: (time, spots) => region.signedDistance(time, spots),
    uncertainty: (time, spots) => region.uncertainty(time, spots),
    boundaryGreeks: (time, spots) =>
      region.boundaryGreeks(time, spots) ?? localAt(spots)?.boundaryGreeks(time, spots) ?? null,
  };
}

export function explore(context: SolverContext, solution: Solution, anchors: readonly (readonly number[])[]): Explorer {
  const region = solution.surfaces.length > 0 ? regionAround(context, solution, anchors) : null;
  const figures = valuer(context, solution, region);
  if (!region) return { region: NO_REGION, ...figures };
  const canSharpen =
    anchors.length > 1 && usesRatios(context) && boundaryGreeks(context, region.surface, 0, context.today) !== null;
  return { region: canSharpen ? withLocalDerivatives(context, region, anchors) : region, ...figures };
}
