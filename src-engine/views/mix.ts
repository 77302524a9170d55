/** The boundary against one asset's share of the mix, at several times. */
import { EngineError } from '../errors.ts';
import type { Problem } from '../job/problem.ts';
import { dot } from '../math/matrix.ts';
import { isLinear, type Payoff } from '../payoffs/payoff.ts';
import { shareDerivatives, trusted } from './differences.ts';
import { nearest } from './line.ts';
import { evenly } from './ranges.ts';
import { mixAxis, type MixAxis } from './shares.ts';
import type { Crossing, ViewContext, BoundaryLocator } from './locator.ts';
import { frameMoments, spread } from './times.ts';
import type { AssetPair, Edge, MixView } from './types.ts';

const SHARES = 39;
/** A share of 0 would be a spot of 0, which no method solves for. */
const LEAST_SHARE = 0.025;
const FRAMES = 13;
const ANCHORS = 9;
/** Against the strike the level grows without bound, so the spot stays within this factor of today's. */
const FARTHEST_MULTIPLE = 3;
/** In a min or a max, an asset with a smaller share of the pair than this hardly competes for the lead. */
const LEAST_RIVAL = 0.2;
/** A fitted boundary rings toward the ends of the axis: its derivatives are shown only this far inside them. */
const SLOPE_ROOM = 0.05;
const CURVATURE_ROOM = 0.15;
/** Shares this close are drawn as one. */
const SAME_SHARE = 1e-6;

/** The legs that `asset` can trade its share with: those on its side of the payoff. */
function partnersOf(payoff: Payoff, asset: number): (number | 'strike')[] {
  const { weights, strike } = payoff;
  const sameSide = (i: number): boolean => (isLinear(payoff) ? weights[i] * weights[asset] > 0 : weights[i] !== 0);
  const assets = [...weights.keys()].filter((i) => i !== asset && sameSide(i));
  const isSpread = isLinear(payoff) && weights.some((weight) => weight * weights[asset] < 0);
  return isSpread && weights[asset] * strike < 0 ? ['strike', ...assets] : assets;
}

export function hasMix(payoff: Payoff): boolean {
  return payoff.weights.some((weight, i) => weight !== 0 && partnersOf(payoff, i).length > 0);
}

/** A pair on opposite sides has no mix of its own: one of the two is set against the strike, or its largest partner. */
function axisFor({ payoff, jobIndex }: Problem, today: readonly number[], pair: AssetPair): MixAxis {
  const [first, second] = (['first', 'second'] as const).map((field) => {
    const asset = jobIndex.indexOf(pair[field]);
    if (payoff.weights[asset]) return asset;
    throw new EngineError(
      'invalid-job',
      `${field} is ${pair[field]}: that asset has a weight of 0, so no share in the mix`,
    );
  });
  if (partnersOf(payoff, first).includes(second)) return mixAxis(payoff, today, first, second);
  const axes = [first, second].flatMap((asset) =>
    partnersOf(payoff, asset).map((leg) => mixAxis(payoff, today, asset, leg)),
  );
  // Every payoff with a mix has two legs on one side, and the pair holds an asset of each side.
  return nearest(axes, ({ against, todayShare }) => (against === 'strike' ? 0 : todayShare)) ?? axes[0];
}

function evenShares(payoff: Payoff, { against, todayShare }: MixAxis): number[] {
  if (against === 'strike') {
    const amounts = evenly([-1, 1], SHARES).map((power) => todayShare * FARTHEST_MULTIPLE ** power);
    return amounts.map((amount) => amount / (amount + 1 - todayShare));
  }
  if (isLinear(payoff)) return evenly([LEAST_SHARE, 1 - LEAST_SHARE], SHARES);
  return evenly([Math.min(LEAST_RIVAL, todayShare), Math.max(1 - LEAST_RIVAL, todayShare)], SHARES);
}

function sharesOf(payoff: Payoff, axis: MixAxis): number[] {
  const { todayShare } = axis;
  const even = evenShares(payoff, axis);
  return [todayShare, ...even.filter((share) => Math.abs(share - todayShare) > SAME_SHARE)].sort((a, b) => a - b);
}

/** An edge, with the locator that found it. */
interface LocatedEdge {
  locator: BoundaryLocator;
  start: Crossing;
  edge: Edge;
}

function curveOf(locator: BoundaryLocator, time: number, mixes: readonly number[][]): (LocatedEdge | null)[] {
  const starts = mixes.map((spots) => locator.start(time, spots));
  return locator.edges(starts).map((edge, k) => (edge && starts[k] ? { locator, start: starts[k], edge } : null));
}

/** A solve spread over the whole axis can be coarser near today's mix than the first one, which then stands in. */
function bestCurve(
  wide: BoundaryLocator,
  first: BoundaryLocator,
  time: number,
  mixes: readonly number[][],
): (LocatedEdge | null)[] {
  const curve = curveOf(wide, time, mixes);
  if (curve.every((point) => !point || point.edge.reliable)) return curve;
  const other = curveOf(first, time, mixes);
  const agrees = (a: Edge, b: Edge): boolean => Math.abs(a.level - b.level) <= a.error + b.error;
  return curve.map((point, k) =>
    point?.edge.reliable === false && other[k]?.edge.reliable && agrees(point.edge, other[k].edge) ? other[k] : point,
  );
}

type Derivatives = [slope: number | null, curvature: number | null];

function derivativesAt({ locator, start, edge }: LocatedEdge, axis: MixAxis, share: number): Derivatives {
  const { weights } = locator.problem.payoff;
  const room = Math.min(share, 1 - share) + SAME_SHARE;
  const inside = ([slope, curvature]: Derivatives): Derivatives => [
    room < SLOPE_ROOM ? null : slope,
    room < CURVATURE_ROOM ? null : curvature,
  ];
  if (locator.derivatives) return inside(locator.derivatives.byShare(start.time, (own) => axis.spotsAt(own), share));
  const greeks = locator.boundaryGreeks(start.time, start.spots);
  if (greeks) {
    // The angles are linear in the share.
    const level = locator.problem.payoff.level(locator.today);
    const [low, high] = [axis.spotsAt(0), axis.spotsAt(1)];
    const direction = weights.map((weight, i) => (weight * (high[i] - low[i])) / level).slice(1);
    const bends = greeks.hessian.map((row) => dot(row, direction));
    return inside([dot(greeks.gradient, direction), dot(bends, direction)]);
  }
  const { slope, curvature } = shareDerivatives(locator, axis, share, start, edge.error);
  const size = locator.movingAmount(start);
  return [trusted('gradient', slope, size), trusted('hessian', curvature, size)];
}

export function mixView(context: ViewContext, pair: AssetPair): MixView {
  const { problem } = context;
  const { locator: initial } = context.explore();
  const axis = axisFor(problem, initial.today, pair);
  const shares = sharesOf(problem.payoff, axis);
  const moments = frameMoments(problem, FRAMES);
  const times = moments.map(({ asked }) => asked);
  const { locator } = context.explore(
    spread(shares, ANCHORS).map((share) => initial.anchor(times, axis.spotsAt(share))),
  );

  const mixes = shares.map((share) => axis.spotsAt(share));
  const curves = times.map((time) => bestCurve(locator, initial, time, mixes));
  const derivatives = curves[0].map((point, k): Derivatives =>
    point?.edge.reliable ? derivativesAt(point, axis, shares[k]) : [null, null],
  );
  return {
    kind: 'mix',
    asset: problem.jobIndex[axis.asset],
    against: axis.against === 'strike' ? 'strike' : problem.jobIndex[axis.against],
    shares,
    todayShare: axis.todayShare,
    todayLevel: problem.payoff.level(locator.today),
    times: moments.map(({ time }) => time),
    edges: curves.map((curve) => curve.map((point) => point?.edge ?? null)),
    slope: derivatives.map(([slope]) => slope),
    curvature: derivatives.map(([, curvature]) => curvature),
  };
}
