/**
 * The greatest or least of several lognormal amounts, itself taken as lognormal. Amounts are merged one at a time, the
 * likeliest first: Margrabe's formula gives the merged value, and Clark's (1961) its variance and covariances.
 */
import { millsRatio, normalDensity } from '../../../math/normal.ts';
import { ExchangeOption } from './exchange-option.ts';
import { TINY } from './features.ts';

/** An amount this many standard deviations behind cannot matter. */
const OUT_OF_REACH = 3.5;

/** Var max(X, Y) less the mean of Var X and Var Y by their chances, over Var(X − Y); X leads by `lead` deviations. */
function clarkTerm(lead: number): number {
  const distance = Math.min(Math.abs(lead), 2 * OUT_OF_REACH);
  const excess = normalDensity(distance) * (1 - distance * millsRatio(distance));
  return -excess * (excess + distance);
}

export class ExtremeForward {
  value = 0;
  deviation = 0;
  /** Each asset's share of the value, which is also the value's elasticity to it. */
  readonly shares: Float64Array;
  /** The variance of Σ shareᵢ·deviationᵢ·εᵢ, for shocks ε with the assets' correlation. */
  linearVariance = 0;
  /** To be filled before `merge`: each asset's amount, and its standard deviation of log return. */
  readonly amounts: Float64Array;
  readonly deviations: Float64Array;

  private readonly correlation: Float64Array[];
  private readonly greatest: boolean;
  private readonly covariances: Float64Array;
  private readonly exchange = new ExchangeOption();

  constructor(correlation: readonly number[][], greatest: boolean) {
    this.correlation = correlation.map((row) => Float64Array.from(row));
    this.greatest = greatest;
    this.shares = new Float64Array(correlation.length);
    this.amounts = new Float64Array(correlation.length);
    this.deviations = new Float64Array(correlation.length);
    this.covariances = new Float64Array(correlation.length);
  }

  /** `order` lists the assets that take part. */
  merge(order: Int32Array): void {
    const { amounts, deviations, covariances, shares, exchange, greatest } = this;
    let value = 0;
    let variance = 0;
    let linear = 0;
    for (let rank = 0; rank < order.length; rank++) {
      const i = order[rank];
      const own = deviations[i] * deviations[i];
      const covariance = rank > 0 ? covariances[i] : 0;
      let share = 1;
      let merged = amounts[i];
      let narrowing = 0;
      if (rank > 0) {
        const spread = Math.sqrt(Math.max(variance + own - 2 * covariance, TINY * TINY));
        const lead = ((greatest ? 1 : -1) * Math.log(value / amounts[i])) / spread;
        shares[i] = 0;
        if (!(lead < OUT_OF_REACH + spread / 2)) continue;
        exchange.set(amounts[i], value, spread);
        merged = greatest ? value + exchange.value : amounts[i] - exchange.value;
        if (!(merged > 0)) continue;
        const chance = greatest ? exchange.receivedDelta : 1 - exchange.receivedDelta;
        share = Math.min((amounts[i] * chance) / merged, 1);
        narrowing = spread * spread * clarkTerm(lead);
      }
      const rest = 1 - share;
      value = merged;
      variance = Math.max(rest * variance + share * own + narrowing, 0);
      linear = rest * rest * linear + 2 * rest * share * covariance + share * share * own;
      shares[i] = share;
      const row = this.correlation[i];
      const loading = share * deviations[i];
      for (let later = rank + 1; later < order.length; later++) {
        const j = order[later];
        covariances[j] = (rank > 0 ? rest * covariances[j] : 0) + loading * row[j] * deviations[j];
      }
    }
    for (let rank = order.length - 1, left = 1; rank >= 0; rank--) {
      shares[order[rank]] *= left;
      left -= shares[order[rank]];
    }
    this.value = value;
    this.deviation = Math.sqrt(variance);
    this.linearVariance = linear;
  }
}
