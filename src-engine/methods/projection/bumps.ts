/** The bumps and scenarios from which the correction's derivatives are differenced, on the same random numbers. */
import type { PathBump } from './paths.ts';
import type { Portfolios } from './portfolios.ts';

/** A start moves by this many of its asset's deviations to expiry: wide enough to bridge the cells of the grid's fields. */
const SPOT_BUMP = 0.2;
const LEAST_SPOT_BUMP = 1e-3;
const MOST_SPOT_BUMP = 0.1;

export interface Derivatives {
  /** By the log spots. */
  gradient: number[];
  hessian: number[][];
}

/** Each of some assets up and down, then each pair of them both up and both down. */
export class SpotBumps {
  readonly bumps: PathBump[];
  readonly scenarios: [number, number][];
  private readonly sizes: number[];

  /** No scenario moves ln z by more than `room`. */
  constructor(portfolios: Portfolios, spots: readonly number[], room: number, assets = [...spots.keys()]) {
    const { level } = portfolios.loadingsAt(spots);
    const most = room / Math.min(assets.length, 2);
    this.sizes = assets.map((i) => {
      const wanted = Math.min(SPOT_BUMP * portfolios.typicals[i].deviation, MOST_SPOT_BUMP, most / Math.abs(level[i]));
      return Math.max(wanted, LEAST_SPOT_BUMP);
    });
    this.bumps = assets.flatMap((asset, k) =>
      [1, -1].map((sign) => ({ asset, logSpot: sign * this.sizes[k], vol: 0 })),
    );
    this.scenarios = this.bumps.map((_, bump) => [bump, -1]);
    for (let i = 0; i < assets.length; i++) {
      for (let j = 0; j < i; j++) this.scenarios.push([2 * i, 2 * j], [2 * i + 1, 2 * j + 1]);
    }
  }

  /** `sums` starts with the paths that have no bump, and goes on in the order of the scenarios. */
  derivatives(sums: ArrayLike<number>): Derivatives {
    const { sizes } = this;
    const bends = sizes.map((_, i) => sums[1 + 2 * i] + sums[2 + 2 * i] - 2 * sums[0]);
    const hessian = sizes.map((size, i) => sizes.map(() => bends[i] / size ** 2));
    for (let i = 0, at = 1 + 2 * sizes.length; i < sizes.length; i++) {
      for (let j = 0; j < i; j++, at += 2) {
        const both = sums[at] + sums[at + 1] - 2 * sums[0];
        hessian[i][j] = hessian[j][i] = (both - bends[i] - bends[j]) / (2 * sizes[i] * sizes[j]);
      }
    }
    return { gradient: sizes.map((size, i) => (sums[1 + 2 * i] - sums[2 + 2 * i]) / (2 * size)), hessian };
  }
}
