/** How far each asset must move alone, today, to reach the edge of the exercise region. */
import { nearest, pointOn, type Line } from './line.ts';
import type { Crossing, ViewContext, BoundaryLocator } from './locator.ts';
import { spread } from './times.ts';
import type { MovesView } from './types.ts';

const MOST_ANCHORS = 14;
/** Anchors stay within this factor of today's spot; an edge beyond is left to the method's uncertainty. */
const FARTHEST_ANCHOR = Math.log(20);
/** A reliable move is good to a percentage point, or to this fraction of itself. */
const MOVE_TOLERANCE = 0.01;
const RELATIVE_TOLERANCE = 0.05;

const alone = (locator: BoundaryLocator, asset: number): Line => ({ origin: locator.today, assets: [asset] });

function nearestAlone(locator: BoundaryLocator, asset: number): Crossing | undefined {
  return nearest(locator.crossings(0, alone(locator, asset)), ({ u }) => Math.abs(u));
}

/**
 * Where the first solve puts each edge. An asset for which it has none is sent far out in the direction that adds to
 * the payoff, if the first solve did not cover that.
 */
function anchorsFor(initial: BoundaryLocator): number[][] {
  const { weights, sign } = initial.problem.payoff;
  const found = weights.map((_, asset) => nearestAlone(initial, asset)?.u);
  const guesses = found.flatMap((u, asset) => {
    if (u === undefined)
      return initial.incomplete ? [{ asset, u: Math.sign(sign * weights[asset]) * FARTHEST_ANCHOR }] : [];
    return [{ asset, u: Math.sign(u) * Math.min(Math.abs(u), FARTHEST_ANCHOR) }];
  });
  guesses.sort((a, b) => Math.abs(a.u) - Math.abs(b.u));
  return spread(guesses, MOST_ANCHORS).map(({ asset, u }) => pointOn(alone(initial, asset), u));
}

function moveOf(locator: BoundaryLocator, asset: number): MovesView['moves'][number] {
  const crossing = nearestAlone(locator, asset);
  if (!crossing) return null;
  const uncertainty = locator.uncertainty(crossing);
  const move = Math.expm1(crossing.u);
  const error = (1 + move) * locator.uncertaintyAlong(crossing, uncertainty);
  const reliable =
    uncertainty <= locator.tolerance && error <= Math.max(MOVE_TOLERANCE, RELATIVE_TOLERANCE * Math.abs(move));
  return { spot: crossing.spots[asset], move, error, reliable };
}

export function movesView(context: ViewContext): MovesView {
  const { locator: initial } = context.explore();
  const anchors = anchorsFor(initial);
  const settled = anchors.length === 0 || (initial.today.length === 1 && !initial.incomplete);
  const locator = settled ? initial : context.explore([initial.today, ...anchors]).locator;
  return {
    kind: 'moves',
    exerciseNow: initial.signedDistance(0, initial.today) <= 0,
    moves: context.jobSpots.map((_, place) => {
      const asset = context.problem.jobIndex.indexOf(place);
      return asset < 0 ? null : moveOf(locator, asset);
    }),
  };
}
