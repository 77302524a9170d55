/** Questions about a solved option at other spots and times. */
import type { Problem } from '../../../job/problem.ts';
import type { BoundaryGreeks } from '../../../job/result.ts';
import { intrinsic } from '../../../payoffs/payoff.ts';
import type { ExerciseRegion, Explorer } from '../../method.ts';
import { boundaryAt, boundarySlope, gapAround, slopesAgree, type Boundary } from './boundary.ts';
import { deltaAndGamma } from './greeks.ts';
import { quoteAt, type Quote } from './quote.ts';
import { TOLERANCES } from './resolution.ts';
import { amountReceived, logRatio, type Vanilla } from './vanilla.ts';

/** Two rungs differ by about the error of the coarser. The finer has at most this share of it. */
const FINER_SHARE = 0.5;

/** The paper's F is K·f for a put and K/f for a call. */
function boundaryGreeks(vanilla: Vanilla, boundaries: readonly Boundary[], time: number): BoundaryGreeks | null {
  if (!slopesAgree(vanilla, boundaries, time, TOLERANCES.fast.slope)) return null;
  const [fine] = boundaries;
  const sign = vanilla.receivesAsset ? -1 : 1;
  const level = vanilla.strike * Math.exp(sign * boundaryAt(vanilla, fine, time));
  return { level, dTime: sign * level * boundarySlope(vanilla, fine, time), gradient: [], hessian: [] };
}

function regionOf(vanilla: Vanilla, boundaries: readonly Boundary[]): ExerciseRegion {
  if (boundaries.length === 0) return { signedDistance: () => Infinity, uncertainty: () => 0 };
  const [fine, coarse] = boundaries;
  return {
    signedDistance: (time, spots) => logRatio(vanilla, spots[0]) - Math.min(boundaryAt(vanilla, fine, time), 0),
    uncertainty: (time) => FINER_SHARE * gapAround(vanilla, fine, coarse, time),
    boundaryGreeks: (time) => boundaryGreeks(vanilla, boundaries, time),
  };
}

/** An American option is worth its payoff at least, and exactly that where it is exercised. */
export function priceOf({ payoff, exercise }: Problem, vanilla: Vanilla, spot: number, quote: Quote): number {
  const floor = exercise.style === 'american' ? intrinsic(payoff, [spot]) : 0;
  return quote.exerciseNow ? floor : Math.max(amountReceived(vanilla, spot) * quote.value, floor);
}

export function explore(problem: Problem, vanilla: Vanilla, boundaries: readonly Boundary[]): Explorer {
  return {
    region: regionOf(vanilla, boundaries),
    at(spots) {
      const [spot] = spots;
      const quote = quoteAt(vanilla, boundaries, logRatio(vanilla, spot));
      if (!Number.isFinite(quote.error)) return null;
      const { delta, gamma } = quote.exerciseNow
        ? { delta: problem.payoff.gainSlopes(spots), gamma: [[0]] }
        : deltaAndGamma(vanilla, spot, quote);
      const errorEstimate = amountReceived(vanilla, spot) * quote.error;
      return { price: priceOf(problem, vanilla, spot, quote), delta, gamma, errorEstimate };
    },
  };
}
