/** Questions about a solved option at other spots and times. */
import type { Problem } from '../../../job/problem.ts';
import type { BoundaryGreeks } from '../../../job/result.ts';
import { intrinsic } from '../../../payoffs/payoff.ts';
import type { ExerciseRegion, Explorer } from '../../method.ts';
import { FINER_FRACTION, VANILLA_SCHEMES } from '../schemes.ts';
import { boundaryAt, boundarySlope, gapAround, slopesAgree, type Boundary } from './boundary.ts';
import { deltaAndGamma } from './greeks.ts';
import { valuationAt, type Valuation } from './solve.ts';
import { amountReceived, logRatio, type Vanilla } from './vanilla.ts';

/** The paper's F is K·f for a put and K/f for a call. */
function boundaryGreeks(vanilla: Vanilla, boundaries: readonly Boundary[], time: number): BoundaryGreeks | null {
  if (!slopesAgree(vanilla, boundaries, time, VANILLA_SCHEMES.fast.tolerances.slope)) return null;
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
    uncertainty: (time) => FINER_FRACTION * gapAround(vanilla, fine, coarse, time),
    boundaryGreeks: (time) => boundaryGreeks(vanilla, boundaries, time),
  };
}

/** An American option is worth its payoff at least, and exactly that where it is exercised. */
export function priceOf({ payoff, exercise }: Problem, vanilla: Vanilla, spot: number, valuation: Valuation): number {
  const floor = exercise.style === 'american' ? intrinsic(payoff, [spot]) : 0;
  return valuation.exerciseNow ? floor : Math.max(amountReceived(vanilla, spot) * valuation.value, floor);
}

export function explore(problem: Problem, vanilla: Vanilla, boundaries: readonly Boundary[]): Explorer {
  return {
    region: regionOf(vanilla, boundaries),
    at(spots) {
      const [spot] = spots;
      const valuation = valuationAt(vanilla, boundaries, logRatio(vanilla, spot));
      if (!Number.isFinite(valuation.error)) return null;
      const { delta, gamma } = valuation.exerciseNow
        ? { delta: problem.payoff.gainSlopes(spots), gamma: [[0]] }
        : deltaAndGamma(vanilla, spot, valuation);
      const errorEstimate = amountReceived(vanilla, spot) * valuation.error;
      return { price: priceOf(problem, vanilla, spot, valuation), delta, gamma, errorEstimate };
    },
  };
}
