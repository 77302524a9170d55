/**
 * The put struck at 1, valued at one x from the boundaries of two refinement levels: the finer gives the value, and the
 * coarser its error. A solve refines until two levels in a row agree.
 */
import type { Sweep } from '../../../job/result.ts';
import type { Accuracy } from '../../../job/schema.ts';
import { ROUNDING, VANILLA_SCHEMES } from '../schemes.ts';
import { dampedGap, NEGLIGIBLE, slopesAgree, todaysBoundary, type Boundary } from './boundary.ts';
import { european, iterate, iterationChanges, load, loadedBoundary, premium, type UnitValue } from './kernel.ts';
import type { Vanilla } from './vanilla.ts';

/** A boundary, with the value that it gives. */
interface VanillaLevel extends UnitValue {
  boundary: Boundary;
  /** x − b today */
  signedDistance: number;
}

export interface Valuation {
  value: number;
  slope: number;
  curvature: number;
  error: number;
  exerciseNow: boolean;
}

/** Nearer the boundary than this, rounding in x − b would spoil gamma. */
const CLOSEST = 1e-10;
/**
 * Two values can agree by chance, so the response to the gap between their boundaries counts too. That gap is a ripple,
 * which the time integral damps by the cube of the number of its waves; this is the fraction left of it for one wave.
 */
const RIPPLE_FACTOR = 6;

/** The premium at x under the boundary that the kernel holds, from which x was `signed distance` away before any shift. */
export function premiumOutside(
  vanilla: Vanilla,
  { resolution }: Boundary,
  x: number,
  signedDistance: number,
): UnitValue {
  const distance = Math.max(signedDistance, CLOSEST);
  return premium(vanilla, resolution, x + (distance - signedDistance), distance);
}

/** The kernel must hold `boundary`. */
function levelAt(vanilla: Vanilla, boundary: Boundary, x: number): VanillaLevel {
  const signedDistance = x - todaysBoundary(boundary);
  if (signedDistance <= 0)
    return { value: -Math.expm1(x), slope: -Math.exp(x), curvature: 0, response: 0, boundary, signedDistance };
  const held = european(vanilla, x);
  const early = premiumOutside(vanilla, boundary, x, signedDistance);
  return {
    value: held.value + early.value,
    slope: held.slope + early.slope,
    curvature: held.curvature + early.curvature,
    response: early.response,
    boundary,
    signedDistance,
  };
}

/** If the boundary lies this much lower than it seems to, the value is above the payoff by half gamma times its square. */
function errorIfExercised({ periods: [{ received, paid, vol }] }: Vanilla, x: number, overlap: number): number {
  return Math.abs(received - paid * Math.exp(x)) * (Math.max(overlap, 0) / vol) ** 2;
}

function valuationFrom(vanilla: Vanilla, fine: VanillaLevel, coarse: VanillaLevel, x: number): Valuation {
  const { value, slope, curvature, response, signedDistance } = fine;
  const exerciseNow = signedDistance <= 0;
  const misplaced = exerciseNow
    ? errorIfExercised(vanilla, x, signedDistance + Math.abs(signedDistance - coarse.signedDistance))
    : RIPPLE_FACTOR * response * dampedGap(vanilla, fine.boundary, coarse.boundary, signedDistance);
  const error = Math.abs(value - coarse.value) + misplaced + ROUNDING;
  return { value, slope, curvature, error, exerciseNow };
}

/** `boundaries` are the finer and the coarser, or none for an option that is never exercised early. */
export function valuationAt(vanilla: Vanilla, boundaries: readonly Boundary[], x: number): Valuation {
  if (boundaries.length === 0) {
    load(vanilla);
    const { value, slope, curvature } = european(vanilla, x);
    return { value, slope, curvature, error: ROUNDING * Math.max(value - slope, 1), exerciseNow: false };
  }
  const [fine, coarse] = boundaries.map((boundary) => {
    load(vanilla, boundary);
    return levelAt(vanilla, boundary, x);
  });
  return valuationFrom(vanilla, fine, coarse, x);
}

export interface Goal {
  /** Where the value is wanted. */
  x: number;
  /** Of the value of the put struck at 1. */
  error: number;
  accuracy: Accuracy;
  /** Whether delta and gamma must settle too, and the boundary's slope in time. */
  greeks: boolean;
  boundary: boolean;
}

export interface Solved {
  valuation: Valuation;
  /** The boundary, then the coarser one it was checked against. Empty without early exercise. */
  boundaries: Boundary[];
  sweeps: Sweep[];
}

/** After this many levels whose iterations fail, a finer one will fail too. */
const MOST_FAILURES = 3;
/**
 * Rho near the boundary needs more terms than the figures that are compared. So for derivatives refinement goes on while
 * it is next to free: until a period has so many terms, or all of them together have.
 */
const CHEAP_TERMS = { each: 12, together: 24 };

function greeksAgree(
  { periods, expiry }: Vanilla,
  fine: VanillaLevel,
  coarse: VanillaLevel,
  fraction: number,
): boolean {
  if (fine.signedDistance <= 0 && coarse.signedDistance <= 0) return true;
  const deviation = periods[0].vol * Math.sqrt(expiry);
  const agree = (own: number, earlier: number, usual: number): boolean =>
    Math.abs(own - earlier) <= fraction * Math.max(Math.abs(own), NEGLIGIBLE * usual);
  return agree(fine.slope, coarse.slope, 1) && agree(fine.curvature, coarse.curvature, 1 / deviation);
}

/** The valuation, if the two levels agree on all that the goal asks for. */
function agreedValuation(vanilla: Vanilla, goal: Goal, fine: VanillaLevel, coarse: VanillaLevel): Valuation | null {
  const { boundary, greeks, slope } = VANILLA_SCHEMES[goal.accuracy].tolerances;
  const { terms } = fine.boundary.resolution;
  const isCheap = terms < CHEAP_TERMS.each && terms * vanilla.periods.length < CHEAP_TERMS.together;
  if (isCheap && (goal.greeks || goal.boundary)) return null;
  if (!(Math.abs(fine.signedDistance - coarse.signedDistance) <= boundary)) return null;
  if (goal.greeks && !greeksAgree(vanilla, fine, coarse, greeks)) return null;
  if (goal.boundary && !slopesAgree(vanilla, [fine.boundary, coarse.boundary], 0, slope)) return null;
  const valuation = valuationFrom(vanilla, fine, coarse, goal.x);
  return valuation.error <= goal.error ? valuation : null;
}

/** Null if no two levels agree. */
export function solve(vanilla: Vanilla, goal: Goal): Solved | null {
  const sweeps: Sweep[] = [];
  if (!vanilla.exercisable) return { valuation: valuationAt(vanilla, [], goal.x), boundaries: [], sweeps };
  load(vanilla);
  const resolutions = VANILLA_SCHEMES[goal.accuracy][goal.greeks || goal.boundary ? 'levels' : 'priceLevels'];
  let coarse: VanillaLevel | undefined;
  for (let refinement = 0, failures = 0; refinement < resolutions.length && failures < MOST_FAILURES; refinement++) {
    const resolution = resolutions[refinement];
    const settled = iterate(vanilla, resolution);
    if (goal.boundary) for (const change of iterationChanges(vanilla)) sweeps.push({ refinement, change });
    if (!settled) {
      failures++;
      load(vanilla, coarse?.boundary);
      continue;
    }
    const fine = levelAt(vanilla, loadedBoundary(vanilla, resolution), goal.x);
    const valuation = coarse && agreedValuation(vanilla, goal, fine, coarse);
    if (coarse && valuation) return { valuation, boundaries: [fine.boundary, coarse.boundary], sweeps };
    coarse = fine;
  }
  return null;
}
