/** What the regressions see of a state. Values and exposures are fractions of `scale`, which keeps them bounded. */

import type { Model } from '../../../models/model.ts';

export abstract class Features {
  /** For each asset, +1, −1 or 0: moving the spots by these multiples of one percentage moves the payoff most. */
  abstract readonly ray: Float64Array;

  /** Sets everything below, for a state just after the date's dividends. */
  abstract read(date: number, state: Float64Array): void;

  /** The size of the position, in money. */
  scale = 0;
  /** An approximate European value: the regressions fit what it misses. */
  european = 0;
  /** How far the option is in the money, in standard deviations. */
  moneyness = 0;
  /** The standard deviation, up to expiry, of the log moneyness; and of the log ratios of assets that matter. */
  deviation = 0;
  crossDeviation = 0;
  /** The basis for values. The first is 1 and the second is the gain from exercising. */
  readonly values: Float64Array;
  /** The basis for hedges: each holds every asset's exposure. The first is the hedge of `european`. */
  readonly exposures: readonly Float64Array[];
  /** Each asset's part in a move of the moneyness. Its product with `ray` is 1, unless nothing has a part. */
  abstract readonly parts: Float64Array;

  abstract readonly curvatureCount: number;
  /** Writes, from `offset` on, polynomials of the next step's shocks that have the mean 0 and stand in for gamma. */
  abstract curvatures(shocks: Float64Array, out: Float64Array, offset: number): void;

  /** A variance factor adds one more value, the last. */
  constructor({ assets, variance }: Model, valueCount: number, exposureCount: number) {
    this.values = new Float64Array(valueCount + (variance ? 1 : 0));
    this.exposures = Array.from({ length: exposureCount }, () => new Float64Array(assets.length));
  }
}

/** Stands in for a zero that would be divided by, as a fraction of the notional or as a standard deviation. */
export const TINY = 1e-12;
