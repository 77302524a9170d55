/** Valued positions, in desk units: every figure includes quantity and multiplier unless it says otherwise. */
import type { NextBoundary, Result, View, ViewKind, ViewRequest } from '../../../../src-engine/index.ts';
import { type DatedSentence, type IsoDate } from '../../../common/dates.ts';
import type { DeskFigures, Exposure, PositionFigures } from '../../../common/measures.ts';
import type { Call } from '../../../platform/dispatcher/api.ts';
import type { TimedResult } from '../../../platform/pool/api.ts';
import type { MarketChoice } from '../../market/calibrations/api.ts';
import type { OptionTerms, Position } from '../positions/api.ts';

export type { DeskFigures, Exposure, PositionFigures };

/** At today's spots, exercising is optimal on the last day before a dividend goes ex. */
export interface ExDateWarning extends DatedSentence {
  /** `exercise` for a long position, `assignment` for a short one. */
  kind: 'exercise' | 'assignment';
  exDate: IsoDate;
  /** The names that go ex that day. */
  names: string[];
}

/** What lies ahead of an option that has no exercise boundary today. */
export interface Outlook extends DatedSentence {
  /** The next boundary at today's mix; null if there is none before the expiry. On an `eve`, `date` is the ex-date. */
  next: ({ date: IsoDate } & Pick<NextBoundary, 'time' | 'eve' | 'level' | 'error' | 'side' | 'move'>) | null;
  /** The sentence says when and where to exercise, and this why not sooner. */
  reason: string;
}

export interface OptionSummary extends Pick<
  TimedResult,
  'errorEstimate' | 'exerciseNow' | 'method' | 'methodReason' | 'warnings' | 'elapsedMs'
> {
  /** The payoff's underlying level today, and what exercising one unit would pay (at least 0). */
  level: number;
  intrinsic: number;
  daysToExpiry: number;
  /** The distance to exercise; null where today has no boundary within reach. */
  trigger: NonNullable<Result['boundary']>['trigger'];
  /** Null where today has a boundary, or may have. Runs saved by engines before version 3 lack it. */
  outlook?: Outlook | null;
  exDateWarning: ExDateWarning | null;
}

export type BookRow = { position: Position } & (
  | { state: 'pending' }
  /** `provisional` is a `fast` answer that a better one will replace. `option` is null for shares. */
  | { state: 'provisional' | 'valued'; figures: PositionFigures; option: OptionSummary | null }
  | { state: 'expired' | 'failed'; reason: string }
);

export interface Totals extends DeskFigures {
  /** How many positions are in the sums, and how many of those are provisional. */
  included: number;
  provisional: number;
  /** How many are not, by their state. */
  leftOut: { pending: number; expired: number; failed: number };
  /** That in a sentence; null when the totals are final and whole. */
  note: string | null;
}

/** The net exposure to one underlying. It leaves out what the totals leave out. */
export interface Hedge extends Exposure {
  /** The two parts of `deltaShares`. */
  optionShares: number;
  heldShares: number;
  /** The whole shares to buy (to sell, if negative) to be flat, their cost, and the delta then left. */
  tradeShares: number;
  tradeCash: number;
  residualShares: number;
}

export interface Book {
  /** In the order they were booked. */
  rows: BookRow[];
  totals: Totals;
  /** By name. */
  hedges: Hedge[];
  /** Sentences about the book as a whole, such as spots from another day than the valuation date. */
  notices: string[];
  /** From 0 to 1. */
  progress: number;
}

export interface OptionValuation {
  provisional: boolean;
  result: TimedResult;
  figures: PositionFigures;
  option: OptionSummary;
  /** Entry [i][j] is the change in leg i's cash delta when leg j rises 1%. */
  gammaMatrix: number[][];
  /** Per 0.01 of each pair's correlation. */
  correlationRiskMatrix: number[][];
  /** Where the Greeks are simulated, their standard errors. Those of sums over names are upper limits. */
  standardErrors?: Pick<OptionValuation, 'figures' | 'gammaMatrix' | 'correlationRiskMatrix'>;
  /** What `option.view` can draw. */
  views: ViewKind[];
}

/** The terms need not be booked, so a ticket can be quoted. */
export interface OptionRequest extends MarketChoice {
  terms: OptionTerms;
}

export interface ValuationCalls {
  /**
   * The first event has every row, with stored results filled in, though in a large book only near its top. Each later
   * one has only the rows that changed. The output has every row again, or with `changesOnly` is like a later event.
   * With no calibration, every row fails with that reason.
   */
  'book.value': Call<
    { portfolioId: number; calibrationId: number | null; valuationDate: IsoDate; changesOnly?: boolean },
    Book,
    Book
  >;
  'option.value': Call<OptionRequest, OptionValuation, { progress: number; provisional?: OptionValuation }>;
  /** The output's `kind` is the request's. */
  'option.view': Call<OptionRequest & { view: ViewRequest }, View>;
  /** The price with `bounds` and `hedging`, for one option on one unit of the underlying. */
  'option.verify': Call<OptionRequest, TimedResult, { progress: number }>;
}
