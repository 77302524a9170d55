/** The trades that hedge a portfolio, and the risk that they leave. */
import type { IsoDate } from '../../../common/dates.ts';
import type { Call } from '../../../platform/dispatcher/api.ts';
import type { OptionTerms, Position, PositionTerms } from '../../book/positions/api.ts';
import type { Exposure, Hedge, Totals } from '../../book/valuation/api.ts';

export interface HedgeChoices {
  /** Share trades are whole multiples of this. */
  lotSize: number;
  /** The names that may be traded, held or not. Empty means every name that the portfolio is exposed to. */
  names: string[];
  /** What `options` should cancel, as far as they can. */
  neutralise: ('gamma' | 'vega')[];
  /** The options that may be traded. Their quantities are ignored. */
  options: OptionTerms[];
}

export interface HedgeRequest extends HedgeChoices {
  portfolioId: number;
  calibrationId: number;
  valuationDate: IsoDate;
}

export interface OptionTrade {
  description: string;
  expiry: IsoDate;
  /** The least-squares answer, the whole contracts nearest to it, and what they cost at the model's value. */
  exactContracts: number;
  contracts: number;
  cost: number;
}

/** `deltaShares` is the delta before the share trade, and includes `hedgeOptionShares`, that of the option trades. */
export interface ShareTrade extends Hedge {
  hedgeOptionShares: number;
  tradable: boolean;
  /** The trade before it is rounded to lots. */
  exactShares: number;
}

export interface RiskLeft {
  totals: Totals;
  exposures: Exposure[];
  /** The standard deviation of one trading day's profit from delta, and that from gamma and cross-gamma. */
  deltaDeviation: number;
  gammaDeviation: number;
}

export interface HedgePlan {
  /** In the order of the request's. */
  options: OptionTrade[];
  /** By name. */
  shares: ShareTrade[];
  before: RiskLeft;
  after: RiskLeft;
  /** Every trade that is not zero, ready for `hedges.book`. */
  trades: PositionTerms[];
  notices: string[];
}

export interface HedgeCalls {
  'hedges.plan': Call<HedgeRequest, HedgePlan, { progress: number }>;
  /** Books all the trades, or none. */
  'hedges.book': Call<{ portfolioId: number; trades: PositionTerms[] }, Position[]>;
  /** Deletes all the positions, or none. */
  'hedges.undo': Call<{ positionIds: number[] }, null>;
}
