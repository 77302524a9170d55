/**
 * The price's correction, extrapolated from a fine walk and a coarse one on the same random numbers. Their difference has
 * little noise, so most rounds take the fine walk alone.
 */
import { estimateOf, type Estimate } from '../../simulation/statistics.ts';
import { correct, nextRound, type BatchSums, type Projection, type Walk } from './correction.ts';

/** Amounts are fractions of the notional. */
export interface Correction extends Estimate {
  /** What the extrapolation may leave. */
  stepError: number;
  halfLoss: number;
  /** How far the dual's upper bound lies above the policy's value. */
  dualGap: number;
}

/**
 * The multiple of the last change that is still to come. Halving the paths' steps, the fields' cells and the tables'
 * spacing cuts their error by three or four. Where the value bends sharply across the grid's slant, it cuts it by two.
 */
const EXTRAPOLATION = { usual: 1 / 3, slanting: 1 };
/** The extrapolation may take this fraction of the standard error that is allowed. */
const GAP_FRACTION = 0.35;

/** The estimate of the policy's loss is good to a factor of two or so: half of it is added to the price, and half to its error. */
export const halfLossOf = (losses: readonly number[]): number => Math.max(estimateOf(losses).mean, 0) / 2;

/** Each batch's mean over the rounds so far. */
class Means {
  paths = 0;
  values: number[] = [];

  add(paths: number, more: readonly number[]): void {
    this.paths += paths;
    this.values = more.map((own, batch) => {
      const before = this.values[batch] ?? 0;
      return before + (paths / this.paths) * (own - before);
    });
  }
}

/** Adds rounds until the standard error is what `allowed` makes of the figures so far, or there are `most` paths. */
export function correctPrice(
  [coarse, fine]: readonly [Projection, Walk][],
  { most, isSlanting }: { most: number; isSlanting: boolean },
  allowed: (correction: Correction) => number,
): Correction {
  const { paths: first, spots } = fine[1];
  const extrapolation = EXTRAPOLATION[isSlanting ? 'slanting' : 'usual'];
  const limits = { first, most, perPath: 5 * spots.length };
  const [corrections, losses, duals, gaps] = [0, 1, 2, 3].map(() => new Means());
  for (let round = 0, paths = first, isPaired = true; ; round++) {
    const take = ([projection, walk]: [Projection, Walk]): BatchSums[] =>
      correct(projection, { ...walk, paths, stream: [...walk.stream, round] });
    const sums = take(fine);
    const own = sums.map((batch) => batch.corrections[0]);
    corrections.add(paths, own);
    losses.add(
      paths,
      sums.map(({ policyLoss }) => policyLoss),
    );
    duals.add(
      paths,
      sums.map(({ dual }, batch) => dual - own[batch]),
    );
    if (isPaired)
      gaps.add(
        paths,
        take(coarse).map((rough, batch) => extrapolation * (own[batch] - rough.corrections[0])),
      );

    const gap = estimateOf(gaps.values);
    const correction = {
      ...estimateOf(corrections.values.map((mean, batch) => mean + gaps.values[batch])),
      stepError: Math.abs(gap.mean) / 2,
      halfLoss: halfLossOf(losses.values),
      dualGap: estimateOf(duals.values).mean,
    };
    const limit = allowed(correction);
    paths = nextRound(corrections.paths, correction.error / limit, limits);
    if (paths === 0) return correction;
    const forGap = nextRound(gaps.paths, gap.error / (GAP_FRACTION * limit), limits);
    isPaired = forGap > 0;
    if (isPaired) paths = Math.min(paths, forGap);
  }
}
