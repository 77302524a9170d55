/** The bumps and scenarios from which the correction's derivatives are differenced, on the same random numbers. */
import { zeroMatrix } from '../../math/matrix.ts';
import type { PathBump, Scenario } from './paths.ts';
import type { Portfolios } from './portfolios.ts';

/** A start moves by this many deviations to expiry, its asset's or the level's: less makes gamma noisier, and more biases delta. */
const SPOT_BUMP = 0.13;
const LEAST_SPOT_BUMP = 1e-3;
const MOST_SPOT_BUMP = 0.1;

export interface Derivatives {
  gradient: number[];
  hessian: number[][];
}

/** The sum of all, times `factor`. */
export function sumOf(all: readonly Derivatives[], factor = 1): Derivatives {
  const total = (pick: (own: Derivatives) => number): number => factor * all.reduce((sum, own) => sum + pick(own), 0);
  return {
    gradient: all[0].gradient.map((_, i) => total(({ gradient }) => gradient[i])),
    hessian: all[0].hessian.map((row, i) => row.map((_, j) => total(({ hessian }) => hessian[i][j]))),
  };
}

export const singlesOf = (bumps: readonly PathBump[]): Scenario[] => bumps.map((_, bump) => [bump, -1]);

/** Each of some assets up and down, and each pair of them both up and both down. */
export class SpotBumps {
  readonly bumps: PathBump[];
  readonly singles: Scenario[];
  /** The singles, then the pairs. */
  readonly all: Scenario[];
  readonly assets: readonly number[];
  /** In ln S, for each of them. */
  readonly sizes: number[];

  /** No scenario moves ln z by more than `room`. The bumps suit a `fraction` of the life. */
  constructor(
    portfolios: Portfolios,
    spots: readonly number[],
    room: number,
    assets: readonly number[],
    fraction: number,
  ) {
    this.assets = assets;
    const { level } = portfolios.loadingsAt(spots);
    const ofLevel = Math.sqrt(Math.max(portfolios.covariance(level, level), 0));
    const most = room / Math.min(assets.length, 2);
    this.sizes = assets.map((i) => {
      const wanted = Math.min(
        SPOT_BUMP * Math.sqrt(fraction) * Math.max(portfolios.typicals[i].deviation, ofLevel),
        MOST_SPOT_BUMP,
        most / Math.abs(level[i]),
      );
      return Math.max(wanted, LEAST_SPOT_BUMP);
    });
    this.bumps = assets.flatMap((asset, k) =>
      [1, -1].map((sign) => ({ asset, logSpot: sign * this.sizes[k], vol: 0 })),
    );
    this.singles = singlesOf(this.bumps);
    this.all = [...this.singles];
    for (let i = 0; i < assets.length; i++) {
      for (let j = 0; j < i; j++) this.all.push([2 * i, 2 * j], [2 * i + 1, 2 * j + 1]);
    }
  }

  /** Sums start with the paths that have no bump, and go on in the order of the scenarios. With the `singles` alone the Hessian is diagonal. */
  derivatives(sums: ArrayLike<number>): Derivatives {
    const { sizes } = this;
    const bendIn = (i: number): number => sums[1 + 2 * i] + sums[2 + 2 * i] - 2 * sums[0];
    const hessian = zeroMatrix(sizes.length);
    for (let i = 0, at = 1 + 2 * sizes.length; i < sizes.length; i++) {
      hessian[i][i] = bendIn(i) / sizes[i] ** 2;
      for (let j = 0; j < i && at < sums.length; j++, at += 2) {
        const both = sums[at] + sums[at + 1] - 2 * sums[0];
        hessian[i][j] = hessian[j][i] = (both - bendIn(i) - bendIn(j)) / (2 * sizes[i] * sizes[j]);
      }
    }
    return { gradient: sizes.map((size, i) => (sums[1 + 2 * i] - sums[2 + 2 * i]) / (2 * size)), hessian };
  }
}
