/** An option chain on one asset, and what is learnt from it. Times are years from the day of the quotes. */
import type { CurveInput } from '../models/curve.ts';
import type { SkewInput } from '../models/local-vol.ts';
import type { Dividend, VarianceFactor } from '../models/model.ts';

export const CHAIN_MODELS = ['atm', 'cev', 'local-vol', 'heston'] as const;
export type ChainModel = (typeof CHAIN_MODELS)[number];

export interface Vanilla {
  right: 'put' | 'call';
  strike: number;
  expiry: number;
}

export interface OptionQuote extends Vanilla {
  bid: number;
  ask: number;
  /** Known to have neither volume nor open interest. */
  idle?: boolean;
}

export interface OptionChain {
  quotes: readonly OptionQuote[];
  exercise: 'american' | 'european';
  rate: CurveInput;
  /** Gives way to the spot that the quotes imply if the two disagree, unless `holdSpot`. */
  spot?: number;
  holdSpot?: boolean;
  /** If left out, it is implied from the forwards; where there are none, it is 0. */
  yield?: CurveInput;
  dividends?: readonly Dividend[];
}

export type QuoteFault =
  'expired' | 'no-bid' | 'no-ask' | 'crossed' | 'out-of-line' | 'below-intrinsic' | 'no-time-value' | 'too-dear';

export interface RejectedQuote {
  /** Its place in the chain's quotes. */
  index: number;
  fault: QuoteFault;
  /** The price that the quote was found to be on the wrong side of. */
  bound?: number;
}

/** Volatilities are flat ones at which the engine's model, with its dividends and early exercise, gives the price. */
export interface ImpliedQuote extends OptionQuote {
  index: number;
  vol: number;
  /** Null where the bid or the ask has no volatility. */
  bidVol: number | null;
  askVol: number | null;
  /** Whether the models are fitted to it. */
  fitted: boolean;
  /** Liquid, and out of the money against the forward. */
  liquid: boolean;
}

export interface ImpliedForward {
  expiry: number;
  forward: number;
  /** From the bid-ask spreads. */
  error: number;
}

export interface ChainAnalysis {
  exercise: OptionChain['exercise'];
  rate: CurveInput;
  spot: number;
  yield: CurveInput;
  dividends: Dividend[];
  /** The spot that the nearest forward points to, and how far another may be from it before the two disagree. */
  impliedSpot?: { spot: number; tolerance: number };
  /** By put-call parity, for each expiry that has puts and calls. */
  impliedForwards: ImpliedForward[];
  /** For each expiry that has a fitted quote: the forward of the terms above, and the flat rate up to it. */
  expiries: { expiry: number; forward: number; rate: number }[];
  quotes: ImpliedQuote[];
  rejected: RejectedQuote[];
}

/** The fields that the model adds to an asset, and for Heston to the market. */
export interface ModelParameters extends SkewInput {
  vol: CurveInput;
  variance?: VarianceFactor;
}

export interface ModelFit {
  model: ChainModel;
  parameters: ModelParameters;
  /** For each of the analysis's quotes; null where it is not fitted, or the model's price has no volatility. */
  vols: (number | null)[];
  /** For each of the analysis's quotes: whether the model is within its spread or half a volatility point. */
  repriced: boolean[];
  /** The local volatility model only: how many strikes of its price grid show each arbitrage. */
  arbitrage?: { butterfly: number; calendar: number };
}
