/**
 * Today's boundary F of a put or a call on one lognormal asset, from grids refined locally around it. That is both
 * cheaper and more precise than a global grid, and it finds the boundary of a put before a dividend, which lies next to
 * zero.
 *
 * With no negative yield the option's delta is at most 1 in size, so the region is everything beyond one boundary.
 *
 * Up to the time τ of the first dividend or change of a curve, a fraction ε of τ passing is the same as the rate, the
 * yield and the variance shrinking by that fraction. So F's slope in time is the difference of two solves on one grid,
 * which moves with the boundary so that the boundary keeps its place in its cell.
 */
import type { Problem } from '../../job/problem.ts';
import { Curve } from '../../models/curve.ts';
import { curveKnots, dividendTimes } from '../../models/model.ts';
import { soleBoundary } from './boundary.ts';
import { solve } from './march.ts';
import { globalPlan, valuationPlan, type Plan } from './plan.ts';
import { mayExercise } from './schedule.ts';
import { schemeFor } from './schemes.ts';

export interface LocalBoundary {
  /** The spot at the boundary. */
  spot: number;
  /** Its change per year. */
  slope: number;
  /** As a relative move. */
  uncertainty: number;
}

/** Of the global grid that makes the first guess, and of the narrower one that improves it. */
const GUESS_DENSITIES = { global: 8, local: 4 };
const LOCAL_DENSITIES = [4, 8, 12, 16, 24, 32, 48];
/**
 * The relative change between two levels at which the slope has converged, unless the change would move the boundary by
 * less than `negligible` of itself in the option's life.
 */
const SLOPE_CHANGE = { relative: 0.015, negligible: 0.001 };
/** This fraction of the change before the last counts too, in case two levels agree by chance. */
const EARLIER_FRACTION = 0.15;
/** The uncertainty is this multiple of the change, as for convergence at first order. */
const SAFETY = 2;
/**
 * A boundary too sharp for its cells is dragged along when the grid moves, and then repeats the slope that it was
 * given. That does for a low boundary, whose first slope is the better the sharper it is. Others must follow a relative
 * nudge of the grid by less than this fraction.
 */
const MOST_GRID_DEPENDENCE = 0.5;
const NUDGE = 1e-7;
/** ε: small enough for a one-sided difference, and far above rounding. */
const AGEING = 1e-4;

function hasSoleBoundary(problem: Problem, firstEvent: number): boolean {
  const { model, payoff } = problem;
  const [asset] = model.assets;
  const isLognormal = model.assets.length === 1 && !model.variance && !asset.skew;
  const isVanilla = payoff.weights[0] > 0 && payoff.strike > 0;
  return isLognormal && isVanilla && Math.min(...asset.yield.values) >= 0 && mayExercise(problem, 0, firstEvent);
}

function atSpot(problem: Problem, spot: number): Problem {
  return { ...problem, model: { ...problem.model, assets: [{ ...problem.model.assets[0], spot }] } };
}

function aged(problem: Problem, firstEvent: number): Problem {
  const { model } = problem;
  const [asset] = model.assets;
  const shrunk = (curve: Curve, factor: number): Curve => curve.times(new Curve([firstEvent], [factor, 1]));
  const older = { ...asset, yield: shrunk(asset.yield, 1 - AGEING), vol: shrunk(asset.vol, Math.sqrt(1 - AGEING)) };
  return { ...problem, model: { ...model, rate: shrunk(model.rate, 1 - AGEING), assets: [older] } };
}

/** On the plan's grid, scaled to have its unit at `centre`. NaN if the grid does not show one boundary. */
function boundaryOn(problem: Problem, plan: Plan, centre: number, density: number): number {
  const { grid, excess } = solve(problem, { ...plan, frame: { ...plan.frame, units: [centre] } }, density);
  return centre * ((excess && soleBoundary(grid, excess)) ?? NaN);
}

/**
 * A put that cannot earn the next dividend in interest is exercised only where the stock is worth less than that
 * interest. This is its boundary but for the volatility, which counts the less the nearer the dividend is.
 */
function lowBoundary({ model, payoff }: Problem): Omit<LocalBoundary, 'uncertainty'> | undefined {
  const next = model.assets[0].dividends.at(0);
  if (payoff.sign > 0 || !next) return undefined;
  const atTheMoney = payoff.strike / payoff.weights[0];
  const discount = Math.exp(-model.rate.integral(0, next.time));
  const spot = atTheMoney * (1 - discount);
  return spot > 0 && spot < next.amount ? { spot, slope: -atTheMoney * discount * model.rate.at(0) } : undefined;
}

function firstGuess(problem: Problem, known?: number): number {
  const atTheMoney = problem.payoff.strike / problem.payoff.weights[0];
  const own = atSpot(problem, atTheMoney);
  const rough = known ?? boundaryOn(own, globalPlan(own, [[atTheMoney]]), atTheMoney, GUESS_DENSITIES.global);
  return rough > 0 ? boundaryOn(problem, valuationPlan(atSpot(problem, rough)), rough, GUESS_DENSITIES.local) : NaN;
}

/** Undefined if the problem is of another kind, or if the boundary cannot be found or does not converge. */
export function localBoundary(problem: Problem): LocalBoundary | undefined {
  const { model, expiry } = problem;
  const firstEvent = Math.min(expiry, ...dividendTimes(model), ...curveKnots(model));
  if (!hasSoleBoundary(problem, firstEvent)) return undefined;
  const low = lowBoundary(problem);
  let [spot, slope, earlierChange] = [firstGuess(problem, low?.spot), low?.slope ?? 0, Infinity];
  if (!(spot > 0)) return undefined;
  const plan = valuationPlan(atSpot(problem, spot), { locallyRefined: true });
  const [older, lapse] = [aged(problem, firstEvent), AGEING * firstEvent];
  for (const density of LOCAL_DENSITIES) {
    const boundary = boundaryOn(problem, plan, spot, density);
    const ownSlope = (boundaryOn(older, plan, spot + slope * lapse, density) - boundary) / lapse;
    if (Number.isNaN(ownSlope)) return undefined;
    const change = Math.abs(boundary / spot - 1);
    const error = Math.max(change, EARLIER_FRACTION * earlierChange);
    const allowed = Math.max(SLOPE_CHANGE.relative * Math.abs(ownSlope), (SLOPE_CHANGE.negligible * boundary) / expiry);
    const gridDependence = (): number =>
      (boundaryOn(problem, plan, spot * (1 + NUDGE), density) / boundary - 1) / NUDGE;
    const converged = error <= schemeFor(problem).boundaryTolerance && Math.abs(ownSlope - slope) <= allowed;
    if (converged && (low || gridDependence() < MOST_GRID_DEPENDENCE))
      return { spot: boundary, slope: ownSlope, uncertainty: SAFETY * error };
    [spot, slope, earlierChange] = [boundary, ownSlope, change];
  }
  return undefined;
}
