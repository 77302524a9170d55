/**
 * Today's edge F of a put or a call on one lognormal asset, from grids that close in on it. That is both cheaper and
 * more precise than a wide survey, and it finds the edge of a put before a dividend, which lies next to zero.
 *
 * With no negative yield the option's delta is at most 1 in size, so the region is everything beyond one edge.
 *
 * Up to the time τ of the first dividend or change of a curve, a share ε of τ passing is the same as the rate, the yield
 * and the variance shrinking by that share. So F's slope in time is the difference of two solves on one grid, which
 * moves with the edge so that the edge keeps its place in its cell.
 */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { Curve } from '../../models/curve.ts';
import { curveKnots, dividendTimes } from '../../models/model.ts';
import { soleEdge } from './boundary.ts';
import { solve } from './march.ts';
import { surveyPlan, valuationPlan, type Plan } from './plan.ts';
import { mayExercise } from './schedule.ts';

export interface CloseUp {
  /** The spot at the edge. */
  spot: number;
  /** Its change per year. */
  slope: number;
  /** As a relative move. */
  uncertainty: number;
}

/** Of the wide grid that makes the first guess, and of the narrower one that improves it. */
const GUESSING = { wide: 8, narrow: 4 };
const RUNGS = [4, 8, 12, 16, 24, 32, 48];
/** The relative change between two rungs at which the edge has settled. */
const EDGE_CHANGE: Record<Accuracy, number> = { fast: 1e-3, standard: 3e-4, high: 3e-5 };
/** The same for its slope, unless the change would move the edge by less than `idle` of itself in the option's life. */
const SLOPE_CHANGE = { share: 0.015, idle: 0.001 };
/** This share of the change before the last counts too, in case two rungs agree by chance. */
const EARLIER_SHARE = 0.15;
/** The uncertainty is this multiple of the change, as for convergence at first order. */
const SAFETY = 2;
/**
 * An edge too sharp for its cells is dragged along when the grid moves, and then repeats the slope that it was given.
 * That does for a low edge, whose first slope is the better the sharper it is. Others must follow a relative nudge of
 * the grid by less than this share.
 */
const MOST_DRAG = 0.5;
const NUDGE = 1e-7;
/** ε: small enough for a one-sided difference, and far above rounding. */
const AGEING = 1e-4;

function hasSoleEdge(problem: Problem, firstEvent: number): boolean {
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

/** On the plan's grid, scaled to have its unit at `centre`. NaN if the grid does not show one edge. */
function edgeOn(problem: Problem, plan: Plan, centre: number, fineness: number): number {
  const { grid, excess } = solve(problem, { ...plan, frame: { ...plan.frame, units: [centre] } }, fineness);
  return centre * ((excess && soleEdge(grid, excess)) ?? NaN);
}

/**
 * A put that cannot earn the next dividend in interest is exercised only where the stock is worth less than that
 * interest. This is its edge but for the volatility, which counts the less the nearer the dividend is.
 */
function lowEdge({ model, payoff }: Problem): Omit<CloseUp, 'uncertainty'> | undefined {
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
  const rough = known ?? edgeOn(own, surveyPlan(own, [[atTheMoney]]), atTheMoney, GUESSING.wide);
  return rough > 0 ? edgeOn(problem, valuationPlan(atSpot(problem, rough)), rough, GUESSING.narrow) : NaN;
}

/** Undefined if the problem is of another kind, or if the edge cannot be found or does not settle. */
export function closeUp(problem: Problem): CloseUp | undefined {
  const { model, expiry, accuracy } = problem;
  const firstEvent = Math.min(expiry, ...dividendTimes(model), ...curveKnots(model));
  if (!hasSoleEdge(problem, firstEvent)) return undefined;
  const low = lowEdge(problem);
  let [spot, slope, earlierChange] = [firstGuess(problem, low?.spot), low?.slope ?? 0, Infinity];
  if (!(spot > 0)) return undefined;
  const plan = valuationPlan(atSpot(problem, spot), { zoomed: true });
  const [older, lapse] = [aged(problem, firstEvent), AGEING * firstEvent];
  for (const fineness of RUNGS) {
    const edge = edgeOn(problem, plan, spot, fineness);
    const ownSlope = (edgeOn(older, plan, spot + slope * lapse, fineness) - edge) / lapse;
    if (Number.isNaN(ownSlope)) return undefined;
    const change = Math.abs(edge / spot - 1);
    const doubt = Math.max(change, EARLIER_SHARE * earlierChange);
    const allowed = Math.max(SLOPE_CHANGE.share * Math.abs(ownSlope), (SLOPE_CHANGE.idle * edge) / expiry);
    const drag = (): number => (edgeOn(problem, plan, spot * (1 + NUDGE), fineness) / edge - 1) / NUDGE;
    const settled = doubt <= EDGE_CHANGE[accuracy] && Math.abs(ownSlope - slope) <= allowed;
    if (settled && (low || drag() < MOST_DRAG)) return { spot: edge, slope: ownSlope, uncertainty: SAFETY * doubt };
    [spot, slope, earlierChange] = [edge, ownSlope, change];
  }
  return undefined;
}
