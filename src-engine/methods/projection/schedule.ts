/** The intervals into which the life is cut. None holds an ex-date or an exercise date, and a grid divides each evenly. */
import type { Asset } from '../../models/model.ts';
import type { Portfolios } from './portfolios.ts';

export interface Interval {
  start: number;
  end: number;
  /** What P and Q lose to dividends at the end. */
  drops?: [p: number, q: number];
  /** Whether the holder may choose at the end: a Bermudan after any dividend, and an American just before one. */
  endsInChoice: boolean;
  /** Whether an American's exercise region may open or widen at once after the end, as a put's does at an ex-date. */
  endsInOpening: boolean;
}

/** Changes of the market closer together than this fraction of the life count as one. */
const SAME_TIME = 1e-4;
/** A surface's times closer than this fraction of the life are too close for a step to straddle. */
const ABRUPT = 0.08;
const MOST_CHANGES = 40;
/** After a choice the value has a kink. The interval that ends there is cut at these fractions, while there are few. */
const AFTER_KINK = [0.6, 0.9];
const MOST_KINKS_REFINED = 16;

function dropsOf({ problem, inP, inQ }: Portfolios): Map<number, [number, number]> {
  const drops = new Map<number, [number, number]>();
  problem.model.assets.forEach(({ dividends }, i) => {
    for (const { time, amount } of dividends) {
      const [p, q] = drops.get(time) ?? [0, 0];
      drops.set(time, [p + inP[i] * amount, q + inQ[i] * amount]);
    }
  });
  return drops;
}

/** A surface's times that lie close to another: it may all but jump there. */
function abruptTimes({ skew }: Asset, expiry: number): number[] {
  const times = skew?.log().times ?? [];
  const isClose = (k: number): boolean => times[k + 1] - times[k] < ABRUPT * expiry;
  return times.filter((_, k) => isClose(k - 1) || isClose(k));
}

/**
 * Where the market changes abruptly. A step takes the rate's exact mean, so only a boundary feels its knots. Each of many
 * assets may have times of its own, and only the largest changes of volatility count there.
 */
function changesOf({ problem: { model, expiry }, isExact }: Portfolios, isForBoundary: boolean): number[] {
  if (isExact) {
    const own = model.assets.flatMap((asset) => [
      ...asset.vol.knots,
      ...asset.yield.knots,
      ...abruptTimes(asset, expiry),
    ]);
    return isForBoundary ? [...own, ...model.rate.knots] : own;
  }
  const sizes = new Map<number, number>();
  for (const { knots, values } of model.assets.map(({ vol }) => vol)) {
    knots.forEach((knot, k) => sizes.set(knot, (sizes.get(knot) ?? 0) + (values[k + 1] - values[k]) ** 2));
  }
  return [...sizes]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CHANGES)
    .map(([knot]) => knot);
}

function withChanges(events: number[], changes: number[], expiry: number): number[] {
  const times = [0, ...events];
  for (const change of changes) {
    const isApart = (time: number): boolean => Math.abs(time - change) > SAME_TIME * expiry;
    if (change > 0 && change < expiry && times.every(isApart)) times.push(change);
  }
  return times.sort((a, b) => a - b);
}

/** θ, from 0 today to 1 at the expiry. */
export const angleOf = (time: number, expiry: number): number =>
  (2 / Math.PI) * Math.asin(Math.sqrt(Math.min(time / expiry, 1)));

/**
 * About `count` intervals, and more where events are dense. They are even in θ, where t = T·sin²(πθ/2): short near the
 * expiry, where the boundary moves like a square root, and near today, where the paths are still close together.
 */
export function scheduleOf(portfolios: Portfolios, count: number, isForBoundary = false): Interval[] {
  const { expiry, exercise } = portfolios.problem;
  const drops = dropsOf(portfolios);
  const dates = exercise.style === 'bermudan' ? exercise.times.filter((time) => time > 0) : [];
  const choices = new Set(exercise.style === 'american' ? drops.keys() : dates.filter((time) => time < expiry));
  const events = [...new Set([...drops.keys(), ...dates, expiry])];
  const times = withChanges(events, changesOf(portfolios, isForBoundary), expiry);
  return times.slice(1).flatMap((end, k) => {
    const [from, to] = [angleOf(times[k], expiry), angleOf(end, expiry)];
    const pieces = Math.max(Math.ceil(count * (to - from) - 0.25), 1);
    const cuts = [times[k]];
    for (let j = 1; j < pieces; j++)
      cuts.push(expiry * Math.sin((Math.PI / 2) * (from + ((to - from) * j) / pieces)) ** 2);
    let drop = drops.get(end);
    // An American is exercised on the eve of an ex-date only if the dividend lowers its payoff.
    const fall = drop ? drop[0] + (portfolios.isSpread ? -drop[1] : drop[1]) : 0;
    let endsInChoice = choices.has(end) && (exercise.style === 'bermudan' || portfolios.orientation * fall < 0);
    // A call on a basket takes the eve of an ex-date at its expiry, so that dividend does not count.
    if (endsInChoice && end === expiry && !portfolios.isSpread) [drop, endsInChoice] = [undefined, false];
    const last = cuts[cuts.length - 1];
    if (endsInChoice && choices.size <= MOST_KINKS_REFINED)
      cuts.push(...AFTER_KINK.map((at) => last + at * (end - last)));
    return cuts.map((start, j): Interval => {
      if (j < cuts.length - 1) return { start, end: cuts[j + 1], endsInChoice: false, endsInOpening: false };
      return {
        start,
        end,
        drops: drop,
        endsInChoice,
        endsInOpening: exercise.style === 'american' && portfolios.orientation * fall > 0,
      };
    });
  });
}
