/**
 * The lognormal market's discounted transition density, in the mix m and the log level ℓ. The change from the log
 * spots has Jacobian 1. The mix is normal, and given the mix so is ℓ: along each ray of fixed shares the density is
 * exact, and a trapezoidal rule sums over the rays.
 */
import { normalTrapezoid, type Rule } from '../../math/gauss.ts';
import { dot } from '../../math/matrix.ts';
import { normalCdf } from '../../math/normal.ts';
import { covariance, type Basket, type MarketPeriod } from '../front-fixing/basket.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import { RAY_SCHEME } from './schemes.ts';

/** How many times more the most volatile asset moves than ℓ does at a given mix. */
export function anisotropy({ periods, problem }: Basket): number {
  const { correlation } = problem.model;
  if (correlation.length === 1) return 1;
  const ratios = periods.map(({ vols }) => {
    const alongRay = (vols[0] * vols[1]) ** 2 * (1 - correlation[0][1] ** 2);
    return alongRay > 0
      ? Math.max(...vols) * Math.sqrt(covariance(correlation, vols, [1, -1], [1, -1]) / alongRay)
      : Infinity;
  });
  return Math.max(...ratios);
}

/** Over the standardised mix. */
export function rayRule({ basket, layout, gridDensity }: SolverContext): Rule {
  const mix = layout.mix.at(0);
  if (!mix) return { nodes: [0], weights: [1] };
  const reach = RAY_SCHEME.reach + mix.deviation;
  const half = Math.round(Math.ceil((reach * anisotropy(basket)) / RAY_SCHEME.step) * gridDensity ** RAY_SCHEME.power);
  const step = (reach + RAY_SCHEME.reachPerDoubling * Math.log2(gridDensity)) / half;
  return normalTrapezoid(step, (half - 0.5) * step);
}

/** Where a ray lies, and how far ℓ is expected to have moved on reaching it. */
export interface Ray {
  mix: number;
  growth: number;
}

export class Transition {
  readonly discount: number;
  /** Of the mix, and of ℓ given the mix. */
  readonly mixDeviation: number;
  readonly deviation: number;
  /** The expected move of the first log spot, for one deviation of the mix. */
  readonly loading: number;
  private readonly direction: number[];
  private readonly drifts: number[];

  /** From a time to expiry `from` to the smaller `to`. */
  constructor({ basket, layout }: SolverContext, from: number, to: number) {
    const { correlation } = basket.problem.model;
    const over = (rate: (period: MarketPeriod) => number): number =>
      basket.periods.reduce(
        (sum, own) => sum + rate(own) * Math.max(Math.min(own.end, from) - Math.max(own.start, to), 0),
        0,
      );
    const direction = layout.mix.at(0)?.direction ?? [0];
    this.direction = direction;
    this.discount = Math.exp(-over(({ rate }) => rate));
    this.drifts = direction.map((_, i) => over(({ rate, yields, vols }) => rate - yields[i] - vols[i] ** 2 / 2));
    this.mixDeviation = Math.sqrt(over(({ vols }) => covariance(correlation, vols, direction, direction)));
    this.loading = over(({ vols }) => covariance(correlation, vols, [1, 0], direction)) / this.mixDeviation || 0;
    this.deviation = Math.sqrt(over(({ vols }) => vols[0] ** 2) - this.loading ** 2);
  }

  /** The ray that lies `node` deviations from the expected mix, for each node. */
  raysFrom(shares: readonly number[], nodes: readonly number[]): Ray[] {
    const { direction, drifts } = this;
    if (shares.length === 1) return [{ mix: 0, growth: drifts[0] }];
    const expected = dot(direction, shares.map(Math.log)) + dot(direction, drifts);
    const firstMove = Math.log(shares[0]) + drifts[0];
    return nodes.map((node) => {
      const mix = expected + node * this.mixDeviation;
      return { mix, growth: firstMove + node * this.loading + Math.log(1 + Math.exp(direction[1] * mix)) };
    });
  }

  /** The value and the slope by ℓ of the European option that expires at the end: +1 for a call, −1 for a put. */
  european(sign: number, logLevel: number, rays: readonly Ray[], weights: readonly number[]): [number, number] {
    const { deviation, discount } = this;
    let [assets, strike] = [0, 0];
    rays.forEach(({ growth }, k) => {
      const distance = (logLevel + growth) / deviation;
      assets +=
        weights[k] * Math.exp(logLevel + growth + deviation ** 2 / 2) * normalCdf(sign * (distance + deviation));
      strike += weights[k] * normalCdf(sign * distance);
    });
    return [sign * discount * (assets - strike), sign * discount * assets];
  }
}
