/** Today's boundary in a few figures, for every valuation that asks for it. */
import type { Problem } from '../job/problem.ts';
import type { BoundaryGreeks, BoundarySummary, Trigger } from '../job/result.ts';
import { zeroMatrix, zeros } from '../math/matrix.ts';
import type { ExerciseRegion } from '../methods/method.ts';
import { isPositiveBasket, leaderGains } from '../payoffs/payoff.ts';
import { shareDerivatives, timeSlope, trusted, type Estimate } from './differences.ts';
import { leaderAlone, nearest, triggerRay } from './line.ts';
import { nextBoundary } from './next.ts';
import { mixAxis } from './shares.ts';
import { BoundaryLocator, type Crossing } from './locator.ts';
import { UNKNOWN_UNCERTAINTY } from './uncertainty.ts';

type Figures = Pick<BoundarySummary, keyof BoundaryGreeks>;

const NO_FIGURES: Figures = { level: null, dTime: null, gradient: null, hessian: null };
/** An edge is left out altogether if it is less certain than this, as a fraction of its own level and of today's. */
const USELESS = 0.05;
/** An edge below this fraction of today's spots, as before a dividend, has its error measured against that fraction. */
const FAR_BELOW = 0.25;
/** The Hessian by differences takes four searches for every pair of assets. */
const MOST_ASSETS_DIFFERENCED = 5;

const EARLIER_WINDOW =
  'Exercise may become optimal before the next boundary that was found, at spots that the method did not cover.';

const whole = <T>(entries: (T | null)[]): T[] | null => (entries.every((entry) => entry !== null) ? entries : null);

/**
 * Raising the angle xⱼ moves weight from the first asset to asset j. Moving it from k to j instead has the second
 * derivative Hⱼⱼ + Hₖₖ − 2Hⱼₖ, which gives the rest of the Hessian.
 */
function angleDerivatives(
  locator: BoundaryLocator,
  start: Crossing,
  error: number,
): Pick<Figures, 'gradient' | 'hessian'> {
  const { payoff } = locator.problem;
  const { spots, level } = start;
  if (locator.derivatives) return locator.derivatives.byAngles();
  if (spots.length > MOST_ASSETS_DIFFERENCED) return { gradient: null, hessian: null };
  const per = (estimate: Estimate, unit: number): Estimate => ({
    value: estimate.value / unit,
    error: estimate.error / unit,
  });
  const between = (j: number, k: number): { slope: Estimate; curvature: Estimate } => {
    const axis = mixAxis(payoff, spots, j, k);
    const { slope, curvature } = shareDerivatives(locator, axis, axis.todayShare, start, error);
    const pairShare = (payoff.weights[j] * spots[j] + payoff.weights[k] * spots[k]) / level;
    return { slope: per(slope, pairShare), curvature: per(curvature, pairShare ** 2) };
  };
  const own = spots.slice(1).map((_, j) => between(j + 1, 0));
  const second = (j: number, k: number): Estimate => {
    if (j === k) return own[j].curvature;
    const [a, b, across] = [own[j], own[k], between(Math.max(j, k) + 1, Math.min(j, k) + 1)].map((d) => d.curvature);
    return { value: (a.value + b.value - across.value) / 2, error: (a.error + b.error + across.error) / 2 };
  };
  const diagonal = whole(own.map(({ curvature }) => trusted('hessian', curvature, level)));
  const row = (j: number): number[] | null => whole(own.map((_, k) => trusted('hessian', second(j, k), level)));
  return {
    gradient: whole(own.map(({ slope }) => trusted('gradient', slope, level))),
    hessian: diagonal && whole(own.map((_, j) => row(j))),
  };
}

function byDifferences(locator: BoundaryLocator, start: Crossing, uncertainty: number, notes: string[]): Figures {
  const { expiry, exercise, payoff } = locator.problem;
  const angles = start.spots.length - 1;
  if (expiry === 0) return { level: payoff.strike, dTime: null, gradient: zeros(angles), hessian: zeroMatrix(angles) };
  const { level, error } = locator.edge(start, uncertainty);
  const figures = { level, dTime: timeSlope(locator, start, error), ...angleDerivatives(locator, start, error) };
  const missing = [
    figures.dTime === null && exercise.style === 'american' && 'time derivative',
    figures.gradient === null && 'gradient',
    figures.hessian === null && 'Hessian',
  ].filter(Boolean);
  if (missing.length > 0) {
    notes.push(`The boundary is not known precisely enough here to give its ${missing.join(' or ')}.`);
  }
  return figures;
}

/** Whether the move to an edge is known well enough to be of use. */
function isUseful({ u }: Crossing, uncertainty: number): boolean {
  return uncertainty < UNKNOWN_UNCERTAINTY && uncertainty * Math.min(Math.exp(u), 1) <= USELESS;
}

function warningsAbout(locator: BoundaryLocator, crossing: Crossing, uncertainty: number): string[] {
  if (!isUseful(crossing, uncertainty)) return ["Today's exercise boundary could not be placed well enough to give."];
  if (uncertainty * Math.min(Math.exp(crossing.u) / FAR_BELOW, 1) <= locator.tolerance) return [];
  const [level, error] = [crossing.level.toPrecision(4), locator.edge(crossing, uncertainty).error.toPrecision(2)];
  return [`Today's exercise boundary at ${Number(level)} may be off by ${Number(error)}.`];
}

/** Near a tie for the lead, a common move reaches the region late or never: the leader must pull away alone. */
function todaysCrossings(locator: BoundaryLocator): Crossing[] {
  const { payoff } = locator.problem;
  const together = locator.crossings(0, triggerRay(payoff, locator.today));
  if (!leaderGains(payoff) || together.some((crossing) => isUseful(crossing, locator.uncertaintyAlong(crossing))))
    return together;
  const alone = locator.crossings(0, leaderAlone(payoff, locator.today));
  return alone.length > 0 ? alone : together;
}

/** With no edge in sight the option is held at today's mix whatever the level, or else exercised whatever the level. */
function withoutBoundary(locator: BoundaryLocator): Omit<BoundarySummary, 'sweeps'> {
  const isHeld = locator.problem.expiry > 0 && !(locator.signedDistance(0, locator.today) <= 0);
  const next = isHeld ? nextBoundary(locator) : null;
  return { ...NO_FIGURES, trigger: null, next, heldToExpiry: isHeld && !next && !locator.incomplete, notes: [] };
}

export function summariseBoundary(
  problem: Problem,
  region: ExerciseRegion,
): { summary: Omit<BoundarySummary, 'sweeps'>; warnings: string[] } {
  const locator = new BoundaryLocator(problem, region);
  const crossings = todaysCrossings(locator);
  const warnings =
    locator.incomplete && crossings.length === 0
      ? ['No exercise boundary lies within the range of spots that the method covered.']
      : [];
  const closest = nearest(crossings, ({ u }) => Math.abs(u));
  const start = locator.nearestTheStrike(crossings);
  if (!closest || !start) {
    const summary = withoutBoundary(locator);
    if (summary.next && locator.incomplete && warnings.length === 0) warnings.push(EARLIER_WINDOW);
    return { summary, warnings };
  }

  const closestUncertainty = locator.uncertaintyAlong(closest);
  const uncertainty = start === closest ? closestUncertainty : locator.uncertaintyAlong(start);
  warnings.push(
    ...new Set([...warningsAbout(locator, closest, closestUncertainty), ...warningsAbout(locator, start, uncertainty)]),
  );
  const trigger: Trigger | null = isUseful(closest, closestUncertainty)
    ? { assets: [...closest.line.assets], move: Math.expm1(closest.u), level: closest.level }
    : null;
  const notes: string[] = [];
  const figures =
    isPositiveBasket(problem.payoff) && isUseful(start, uncertainty)
      ? (locator.boundaryGreeks(0, locator.today) ?? byDifferences(locator, start, uncertainty, notes))
      : NO_FIGURES;
  return { summary: { ...figures, trigger, next: null, heldToExpiry: false, notes }, warnings };
}
