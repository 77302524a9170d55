/** Today's price, delta and gamma against one asset's spot. */
import { intrinsic } from '../payoffs/payoff.ts';
import { atTheMoney } from './line.ts';
import { evenly, spotRange } from './ranges.ts';
import type { ViewContext } from './locator.ts';
import type { ProfileView, ViewOf } from './types.ts';

const POINTS = 41;
const ANCHORS = 7;
/** Gamma jumps at the boundary, so the curve has a point this far to either side of it. */
const BESIDE_EDGE = 0.002;
/** A price less certain than this fraction of the notional is not drawn. */
const LARGEST_ERROR = 0.002;

export function profileView(context: ViewContext, place: number): ViewOf<'profile'> {
  const { problem } = context;
  const asset = problem.jobIndex.indexOf(place);
  const todaySpot = context.jobSpots[place];
  const initial = context.explore();
  const { today } = initial.locator;
  const line = { origin: today, assets: asset < 0 ? [] : [asset] };
  const spotsAt = (spot: number): number[] => today.map((own, i) => (i === asset ? spot : own));
  const interests = [atTheMoney(problem.payoff, line), ...initial.locator.crossings(0, line).map(({ u }) => u)];
  const range = spotRange(problem, asset, todaySpot, interests);
  const covered = asset < 0 || (today.length === 1 && range.every((spot) => initial.at(spotsAt(spot))));
  const { locator, at } = covered ? initial : context.explore(evenly(range, ANCHORS).map(spotsAt));

  const besideEdges = locator
    .crossings(0, line)
    .flatMap(({ spots }) => [1 - BESIDE_EDGE, 1 + BESIDE_EDGE].map((factor) => factor * spots[asset]))
    .filter((spot) => spot > range[0] && spot < range[1]);
  const wanted = [...new Set([todaySpot, ...evenly(range, POINTS), ...besideEdges])].sort((a, b) => a - b);
  const points = wanted.flatMap((spot): ProfileView['points'] => {
    const spots = spotsAt(spot);
    const figures = at(spots, asset < 0 ? undefined : asset);
    if (!figures || !(figures.errorEstimate <= LARGEST_ERROR * Math.max(problem.notional, figures.price))) return [];
    const [delta, gamma] = asset < 0 ? [0, 0] : [figures.delta[asset], figures.gamma[asset][asset]];
    const exercise = locator.signedDistance(0, spots) <= 0;
    return [{ spot, price: figures.price, intrinsic: intrinsic(problem.payoff, spots), delta, gamma, exercise }];
  });
  const view: ProfileView = { kind: 'profile', asset: place, todaySpot, points };
  if (points.length === wanted.length) return view;
  return { ...view, caveat: 'Spots at which the method cannot vouch for the price are left out.' };
}
