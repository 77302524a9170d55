/** Backward differences in a period's root time θ, in which the solution on a grid that grows with √τ is smooth. */
import { dot } from '../../math/matrix.ts';
import { lagrangeWeights } from '../../math/stencils.ts';
import type { Basket, MarketPeriod } from '../front-fixing/basket.ts';
import { combine, timeOn } from '../front-fixing/front.ts';

export const ORDER = 3;

export class Step {
  readonly period: MarketPeriod;
  readonly timeToExpiry: number;
  /** The step solves u − weight·𝓛u = known. */
  readonly weight: number;
  /** Whether there are too few earlier steps to predict this one well. */
  readonly isEarly: boolean;
  /** Of the new value and of the earlier ones, latest first, in the derivative by τ. */
  private readonly own: number;
  private readonly earlier: number[];
  private readonly prediction: number[];

  /** The step to the period's root time of this index, from 1. */
  constructor(period: MarketPeriod, periodRootTimes: readonly number[], index: number) {
    const rootTimes = periodRootTimes.slice(Math.max(index - ORDER, 0), index + 1).reverse();
    // After a change in the curves the solution starts in proportion to τ, and from the expiry to θ.
    const pace = (index === 1 && period.start > 0 ? 1 : 2) * rootTimes[0] * (period.end - period.start);
    [this.own, ...this.earlier] = lagrangeWeights(rootTimes, rootTimes[0])[1].map((weight) => weight / pace);
    this.prediction = lagrangeWeights(rootTimes.slice(1), rootTimes[0])[0];
    this.period = period;
    this.timeToExpiry = timeOn(period, rootTimes[0]);
    this.weight = 1 / (this.own + period.rate);
    this.isEarly = index < ORDER;
  }

  predict(history: readonly Float64Array[]): Float64Array {
    return combine(this.prediction, history);
  }

  known(history: readonly Float64Array[]): Float64Array {
    return combine(
      this.earlier.map((weight) => -weight * this.weight),
      history,
    );
  }

  rateOf(latest: number, history: readonly number[]): number {
    return this.own * latest + dot(this.earlier, history);
  }

  ratesOf(latest: Float64Array, history: readonly Float64Array[]): Float64Array {
    return combine([this.own, ...this.earlier], [latest, ...history]);
  }
}

/** Puts the latest entry first, and drops what no step will need again. */
export function remember<T>(history: readonly T[], latest: T): T[] {
  return [latest, ...history.slice(0, ORDER - 1)];
}

/** The grids' scale s: the deviation still to come at τ, as a fraction of that of the whole life. */
export function scaleAt({ periods, problem }: Basket, timeToExpiry: number): number {
  const varianceTo = (until: number): number =>
    periods.reduce((sum, { start, end, vols }) => sum + dot(vols, vols) * Math.max(Math.min(end, until) - start, 0), 0);
  return Math.sqrt(varianceTo(timeToExpiry) / varianceTo(problem.expiry));
}
