/** What the regressions see of a state. Values and exposures are shares of `scale`, which keeps them bounded. */

export interface Features {
  /** For each asset, +1, −1 or 0: moving the spots by these multiples of one percentage moves the payoff most. */
  readonly ray: Float64Array;

  /** Sets everything below, for a state just after the date's dividends. */
  read(date: number, state: Float64Array): void;

  /** The size of the position, in money. */
  scale: number;
  /** An approximate European value: the regressions fit what it misses. */
  european: number;
  /** How far the option is in the money, in standard deviations. */
  moneyness: number;
  /** The standard deviation, up to expiry, of the log moneyness; and of the log ratios of assets that matter. */
  deviation: number;
  crossDeviation: number;
  /** The basis for values. The first is 1 and the second is the gain from exercising. */
  readonly values: Float64Array;
  /** The basis for hedges: each holds every asset's exposure. The first is the hedge of `european`. */
  readonly exposures: readonly Float64Array[];
  /** Each asset's part in a move of the moneyness. Its product with `ray` is 1, unless nothing has a part. */
  readonly parts: Float64Array;

  readonly curvatureCount: number;
  /** Writes, from `offset` on, polynomials of the next step's shocks that have the mean 0 and stand in for gamma. */
  curvatures(shocks: Float64Array, out: Float64Array, offset: number): void;
}

/** Stands in for a zero that would be divided by, as a share of the notional or as a standard deviation. */
export const TINY = 1e-12;
