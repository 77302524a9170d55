/** The stretch of one asset's spot that a chart shows. */
import type { Problem } from '../job/problem.ts';

/** No point farther than this factor from today's spot is brought into view: today would be lost in a corner. */
export const FARTHEST_IN_VIEW = Math.log(12);
/** The room left around the points of interest, in standard deviations to expiry and as a relative move. */
const DEVIATIONS = 2;
const LEAST_ROOM = 0.08;
const MOST_ROOM = 0.6;
/** More room, as a fraction of the distance between those points, up to a factor of e. */
const EXTRA_ROOM = 0.2;

const inView = (interests: number[]): number[] => [0, ...interests.filter((u) => Math.abs(u) <= FARTHEST_IN_VIEW)];

/** Outward to a round figure, a hundredth of the range's order of magnitude; never to 0. */
function rounded(low: number, high: number): [number, number] {
  const unit = 10 ** (Math.floor(Math.log10(Math.min(high - low, 10 * low))) - 1);
  const tidy = (count: number): number => Number((count * unit).toPrecision(12));
  return [tidy(Math.max(Math.floor(low / unit), 1)), tidy(Math.ceil(high / unit))];
}

/** The standard deviation of an asset's log spot at expiry, roughly. */
export function lifeDeviation({ model, expiry }: Problem, asset: number, spot: number): number {
  const { vol, skew } = model.assets[asset];
  const factor = Math.max(model.variance?.initial ?? 1, model.variance?.mean ?? 0);
  return Math.sqrt(factor * vol.times(vol).integral(0, expiry)) * (skew?.(0, spot) ?? 1);
}

/** A range around `spot` that holds each spot·e^u of `interests`. `asset` is −1 for one that the problem leaves out. */
export function spotRange(problem: Problem, asset: number, spot: number, interests: number[]): [number, number] {
  const shown = inView(interests);
  const [low, high] = [Math.min(...shown), Math.max(...shown)];
  const deviation = asset >= 0 ? lifeDeviation(problem, asset, spot) : 0;
  const room = Math.min(Math.max(DEVIATIONS * deviation, LEAST_ROOM), MOST_ROOM) + EXTRA_ROOM * Math.min(high - low, 1);
  return rounded(spot * Math.exp(low - room), spot * Math.exp(high + room));
}

/** `kept` if it holds `spot` and each spot·e^u of `interests` that can be shown; otherwise widened to hold `own`. */
export function steadyRange(
  kept: [number, number] | undefined,
  own: [number, number],
  spot: number,
  interests: number[],
): [number, number] {
  if (!kept) return own;
  const shown = inView(interests).map((u) => spot * Math.exp(u));
  return [Math.min(...shown) > kept[0] ? kept[0] : own[0], Math.max(...shown) < kept[1] ? kept[1] : own[1]];
}

/** `count` values from one end of a range to the other. */
export function evenly([low, high]: readonly [number, number], count: number): number[] {
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? high : low + ((high - low) * k) / (count - 1)));
}
