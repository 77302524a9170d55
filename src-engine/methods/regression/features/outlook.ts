/** The market seen from one date up to a horizon, as if each asset were lognormal at its present volatility. */
import { normalCdf, normalDensity } from '../../../math/normal.ts';
import type { Model } from '../../../models/model.ts';
import { meanVariance } from '../../../simulation/variance-step.ts';
import { TINY } from './features.ts';

export interface Outlook {
  time: number;
  duration: number;
  discount: number;
  /** An asset delivered at the horizon is worth spot × `kept` − `paidOut` now. */
  kept: Float64Array;
  paidOut: Float64Array;
  /** √∫vol²dt. */
  deviations: Float64Array;
}

export function outlook({ rate, assets }: Model, time: number, horizon: number): Outlook {
  const paidOut = Float64Array.from(assets, (asset) =>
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
    kept: Float64Array.from(assets, (asset) => Math.exp(-asset.yield.integral(time, horizon))),
    paidOut,
    deviations: Float64Array.from(assets, ({ vol }) => Math.sqrt(vol.times(vol).integral(time, horizon))),
  };
}

/** Local volatility grows without limit toward a spot of zero, where it no longer matters. */
const LARGEST_SKEW = 10;

/** Writes each asset's standard deviation of log return up to the horizon, given the state. */
export function localDeviations(
  { assets, variance }: Model,
  view: Outlook,
  state: Float64Array,
  out: Float64Array,
): void {
  const level = variance ? Math.sqrt(meanVariance(variance, state[assets.length], view.duration)) : 1;
  for (let i = 0; i < assets.length; i++) {
    const { skew } = assets[i];
    out[i] = view.deviations[i] * level * (skew ? Math.min(skew(view.time, state[i]), LARGEST_SKEW) : 1);
  }
}

/** Margrabe's value of the right to swap one lognormal amount for another. */
export class Exchange {
  value = 0;
  /** The value's derivative by the amount received, and minus that by the amount paid. */
  receivedDelta = 0;
  paidDelta = 0;
  /** Its derivative by the deviation. */
  vega = 0;

  set(received: number, paid: number, deviation: number): void {
    const spread = Math.max(deviation, TINY);
    const distance = Math.log(received / paid) / spread || 0;
    this.receivedDelta = normalCdf(distance + spread / 2);
    this.paidDelta = normalCdf(distance - spread / 2);
    this.value = received * this.receivedDelta - paid * this.paidDelta;
    this.vega = received * normalDensity(distance + spread / 2);
  }
}
