/** The boundary's own derivatives. Each is taken in two ways, and given only if the two agree. */
import type { Problem } from '../../job/problem.ts';
import { largestMagnitude } from '../../math/matrix.ts';
import { centralDifferences } from '../../math/stencils.ts';
import { BOUNDARY_TOLERANCES, isWithin, type BoundaryDerivative } from '../derivative-errors.ts';
import type { BoundaryDerivatives } from '../method.ts';
import { type Portfolios, type Spots } from './portfolios.ts';
import { shiftByAngles } from './shift-by-mix.ts';
import type { Surface } from './surface.ts';

/** The functions that are differenced are smooth by construction, so the step is small. */
const SHARE_STEP = 1e-3;

/** The second opinion has twice the first's error or more. Figures are judged against the largest among them. */
function agreed(
  first: number[],
  second: number[],
  derivative: BoundaryDerivative,
  level: number,
  otherError = 0,
): boolean {
  const error = largestMagnitude(first.map((figure, k) => figure - second[k])) / 2 + otherError;
  return isWithin(BOUNDARY_TOLERANCES.projection[derivative], first, error, Math.abs(level));
}

export function derivativesOf(problem: Problem, portfolios: Portfolios, surface: () => Surface): BoundaryDerivatives {
  const { payoff } = problem;
  const levelAt = (spots: Spots, logRatio: number): number =>
    payoff.level(portfolios.onRay(spots, portfolios.orientation * logRatio));
  /** The level's change for each unit of ln near. */
  const amountAt = (time: number, spots: Spots): number => {
    const logRatio = Math.log(surface().edge(time, spots)[0]);
    return (levelAt(spots, logRatio + SHARE_STEP) - levelAt(spots, logRatio - SHARE_STEP)) / (2 * SHARE_STEP);
  };
  return {
    byTime(time, spots) {
      const amount = amountAt(time, spots);
      const [first, second] = surface().timeSlopes(time, spots);
      return agreed([first], [second], 'dTime', 1 / problem.expiry) ? amount * first : null;
    },

    byShare(time, spotsAt, share) {
      const amount = amountAt(time, spotsAt(share));
      const [first, second] = surface()
        .smoothAround(time, spotsAt(share))
        .map((logRatio) =>
          centralDifferences(([own]) => levelAt(spotsAt(own), logRatio(spotsAt(own))), [share], [SHARE_STEP]),
        );
      return [
        agreed(first.gradient, second.gradient, 'gradient', amount) ? first.gradient[0] : null,
        agreed(first.hessian[0], second.hessian[0], 'hessian', amount) ? first.hessian[0][0] : null,
      ];
    },

    byAngles() {
      if (!portfolios.hasMix) return { gradient: [], hessian: [] };
      const { spots: today, solve } = surface().today;
      const total = payoff.level(today);
      const angles = today.slice(1).map((spot, j) => (payoff.weights[j + 1] * spot) / total);
      const first = 1 - angles.reduce((sum, angle) => sum + angle, 0);
      const spotsAt = (own: Spots): number[] =>
        [1 - own.reduce((sum, angle) => sum + angle, 0), ...own].map((share, i) => (share * total) / payoff.weights[i]);
      const edges = surface().smoothAround(0, today);
      if (!Number.isFinite(edges[0](today))) return { gradient: null, hessian: null };
      const shift = solve.projection && shiftByAngles(solve.projection, today);
      const steps = angles.map((angle) => Math.min(SHARE_STEP, angle / 4, first / 4));
      const [best, other] = edges.map((logRatio) => {
        const grid = centralDifferences((own) => logRatio(spotsAt(own)), angles, steps);
        const value = levelAt(today, grid.value);
        // The level is proportional to the ratio for a put, and to its inverse for a call.
        const slopes = grid.gradient.map((own, i) => portfolios.orientation * (own + (shift?.gradient[i] ?? 0)));
        const bendAt = (i: number, j: number): number =>
          portfolios.orientation * (grid.hessian[i][j] + (shift?.hessian[i][j] ?? 0));
        return {
          value,
          gradient: slopes.map((own) => value * own),
          hessian: slopes.map((own, i) => slopes.map((other, j) => value * (bendAt(i, j) + own * other))),
        };
      });
      return {
        gradient: agreed(
          best.gradient,
          other.gradient,
          'gradient',
          best.value,
          best.value * (shift?.gradientError ?? 0),
        )
          ? best.gradient
          : null,
        hessian: agreed(
          best.hessian.flat(),
          other.hessian.flat(),
          'hessian',
          best.value,
          best.value * (shift?.hessianError ?? 0),
        )
          ? best.hessian
          : null,
      };
    },
  };
}
