/** Reading option chains, and fitting volatility models to them. A volatility of 0.01 is one point. */
import type { ChainModel, QuoteFault } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import type { Call } from '../../../platform/dispatcher/api.ts';
import type { BadRow, FileBytes, Question, ReadOptions } from '../../../platform/tables/api.ts';
import type { CashDividend, MarketPatch, TermStructure } from '../calibrations/api.ts';

export type { ChainModel };

/** What the user says of a chain. Each overrules the files and the known market. */
export interface ChainInputs {
  /** Chooses among the files' underlyings, or names the one that they leave unnamed. */
  name?: string;
  quoteDate?: IsoDate;
  exercise?: 'american' | 'european';
  spot?: number;
  rate?: number;
  /** Held as given, rather than implied from the forwards. */
  yield?: number;
  dividends?: CashDividend[];
}

/** What other files, or the calibration being updated, already tell. Its spots count only on the day of the quotes. */
export interface KnownMarket {
  asOf?: IsoDate;
  rate?: TermStructure;
  assets: { name: string; spot?: number; yield?: TermStructure; dividends?: CashDividend[] }[];
}

export interface ChainRequest {
  files: FileBytes[];
  options?: ReadOptions;
  inputs?: ChainInputs;
  known?: KnownMarket;
  /** All of them by default. */
  models?: ChainModel[];
}

/** Something that the files cannot tell. Ask again with `inputs[input]` set. */
export interface ChainNeed {
  input: Exclude<keyof ChainInputs, 'dividends'>;
  message: string;
}

export interface ChainContents {
  /** Every underlying in the files. */
  names: string[];
  name?: string;
  quoteDate?: IsoDate;
  exercise?: 'american' | 'european';
  /** The spot that the files state. */
  fileSpot?: number;
  quoteCount: number;
  /** The first hundred of `badRowCount`. */
  badRows: BadRow[];
  badRowCount: number;
}

export interface ListedQuote {
  file: string;
  line: number;
  right: 'put' | 'call';
  strike: number;
  expiry: IsoDate;
  bid: number;
  ask: number;
}

export interface LeftOutQuote extends ListedQuote {
  fault: QuoteFault | 'stale' | 'repeated' | 'other-contract';
  reason: string;
}

export interface SmileQuote extends ListedQuote {
  /** Implied by the mid, the bid and the ask. Null where the price has no volatility. */
  vol: number;
  bidVol: number | null;
  askVol: number | null;
  fitted: boolean;
  /** Liquid and out of the money: these are the quotes that a fit is judged on. */
  liquid: boolean;
}

export interface ChainExpiry {
  expiry: IsoDate;
  days: number;
  /** Of the calibrated spot, rate, yield and dividends. */
  forward: number;
  /** By put-call parity; absent without both calls and puts. */
  impliedForward?: { forward: number; error: number };
}

/** Over the liquid quotes, or over all the fitted ones if none is liquid. */
export interface FitScore {
  quotes: number;
  /** How many the model prices within their spread or half a volatility point. */
  repriced: number;
  /** The root mean square, and the largest, of model less market. */
  error: number;
  worstError: number;
}

export interface ChainFit {
  model: ChainModel;
  label: string;
  score: FitScore;
  /** For each expiry. */
  scores: FitScore[];
  /** For each quote; null where it is not fitted. */
  vols: (number | null)[];
  /** About this model alone. */
  warnings: string[];
  patch: MarketPatch;
}

export interface ChainCalibration {
  spot: number;
  /** The flat rate that discounts the last expiry as the rate in use does. */
  rate: number;
  /** What was taken for granted, and why. */
  assumptions: string[];
  warnings: string[];
  expiries: ChainExpiry[];
  /** Every quote that has an implied volatility, by expiry and strike. */
  quotes: SmileQuote[];
  leftOut: LeftOutQuote[];
  fits: ChainFit[];
}

export type ChainOutcome = ChainContents &
  (
    | { status: 'needs'; needs: ChainNeed[] }
    | { status: 'unfit'; reason: string; leftOut: LeftOutQuote[] }
    | ({ status: 'fitted' } & ChainCalibration)
  );

/** `otherQuestions` are those that would follow. They can be answered in any order. */
export type ChainPreview = { status: 'question'; question: Question; otherQuestions: Question[] } | ChainOutcome;

export interface ChainCalls {
  /** Stores nothing: lay a fit's patch over a draft, and save that. */
  'chains.preview': Call<ChainRequest, ChainPreview, { progress: number }>;
}
