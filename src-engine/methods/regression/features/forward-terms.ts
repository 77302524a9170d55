/** The market seen from one date up to a horizon, as if each asset were lognormal at its present volatility. */
import type { Model } from '../../../models/model.ts';
import { meanVariance } from '../../../simulation/variance-step.ts';

export interface ForwardTerms {
  time: number;
  duration: number;
  discount: number;
  /** An asset delivered at the horizon is worth spot × `yieldDiscounts` − `dividendValues` now. */
  yieldDiscounts: Float64Array;
  dividendValues: Float64Array;
  /** √∫vol²dt. */
  deviations: Float64Array;
}

export function forwardTerms({ rate, assets }: Model, time: number, horizon: number): ForwardTerms {
  const dividendValues = Float64Array.from(assets, (asset) =>
    asset.dividends
      .filter((dividend) => dividend.time > time && dividend.time <= horizon)
      .reduce(
        (sum, due) =>
          sum + due.amount * Math.exp(-rate.integral(time, due.time) - asset.yield.integral(due.time, horizon)),
        0,
      ),
  );
  return {
    time,
    duration: horizon - time,
    discount: Math.exp(-rate.integral(time, horizon)),
    yieldDiscounts: Float64Array.from(assets, (asset) => Math.exp(-asset.yield.integral(time, horizon))),
    dividendValues,
    deviations: Float64Array.from(assets, ({ vol }) => Math.sqrt(vol.times(vol).integral(time, horizon))),
  };
}

/** Local volatility grows without limit toward a spot of zero, where it no longer matters. */
const LARGEST_SKEW = 10;

/** Writes each asset's standard deviation of log return up to the horizon, given the state. */
export function localDeviations(
  { assets, variance }: Model,
  terms: ForwardTerms,
  state: Float64Array,
  out: Float64Array,
): void {
  const level = variance ? Math.sqrt(meanVariance(variance, state[assets.length], terms.duration)) : 1;
  for (let i = 0; i < assets.length; i++) {
    const { skew } = assets[i];
    out[i] = terms.deviations[i] * level * (skew ? Math.min(skew(terms.time, state[i]), LARGEST_SKEW) : 1);
  }
}
