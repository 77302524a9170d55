/** Market figures, their saved versions, and fitting them to files. */
import type { Call, Checked, Id } from './call.ts';
import type { IsoDate } from './positions.ts';

/** Flat, or piecewise constant: each value holds until its date, the last also beyond. The dates increase. */
export type TermStructure = number | { until: IsoDate; value: number }[];

export interface CashDividend {
  exDate: IsoDate;
  amount: number;
}

export interface MarketAsset {
  name: string;
  spot: number;
  yield: TermStructure;
  vol: TermStructure;
  dividends: CashDividend[];
}

export interface Market {
  rate: TermStructure;
  assets: MarketAsset[];
  /** Square, in the order of `assets`. */
  correlation: number[][];
}

export interface HistorySource {
  kind: 'history';
  files: string[];
  /** How many daily returns were used, and the dates of the first and the last price. */
  returns: number;
  from: IsoDate;
  to: IsoDate;
}

/** `basedOn` is the id of the calibration that was edited. */
export type CalibrationSource = { kind: 'sample' } | { kind: 'typed'; basedOn?: number } | HistorySource;

export interface CalibrationDraft {
  /** Saving under a name that exists adds a version to it. */
  name: string;
  /** The day of the spots. */
  asOf: IsoDate;
  source: CalibrationSource;
  market: Market;
}

/** A saved version never changes. */
export interface Calibration extends CalibrationDraft {
  id: number;
  /** Counts from 1 within a name. */
  version: number;
  /** An ISO 8601 instant. */
  createdAt: string;
}

export type CalibrationSummary = Omit<Calibration, 'market'> & { assetCount: number };

/** A file's content, at most 50 MB in one call. The screens never name a path. */
export interface FileBytes {
  name: string;
  base64: string;
}

/** Answers that settle what a file leaves open. */
export interface ReadOptions {
  dateOrder?: 'dmy' | 'mdy';
  decimal?: 'point' | 'comma';
  /** A code page, such as `windows-1252`. */
  encoding?: string;
}

/** Ask again with `options[option]` set to the value of the chosen answer. */
export interface Question {
  option: keyof ReadOptions;
  message: string;
  choices: { value: string; label: string }[];
}

export interface BadRow {
  file: string;
  /** Counts from 1, as an editor does. */
  line: number;
  message: string;
}

export interface HistoryRequest {
  files: FileBytes[];
  /** The assets to fit; all of them by default. */
  names?: string[];
  /** How many daily returns to use; 252 by default. */
  window?: number;
  options?: ReadOptions;
}

/** A history cannot tell the rate, yields or dividends: the trader adds them before saving. */
export interface HistoryFit {
  assets: { name: string; spot: number; vol: number }[];
  correlation: number[][];
  /** Its `to` is the day of the spots. */
  source: HistorySource;
  warnings: string[];
}

export interface HistoryContents {
  /** Every asset in the files, chosen or not. */
  series: { name: string; prices: number; from: IsoDate; to: IsoDate }[];
  /** The first hundred of `badRowCount`. What was bad in them is left out of the fit. */
  badRows: BadRow[];
  badRowCount: number;
}

export type HistoryPreview =
  | { status: 'question'; question: Question }
  /** The files were read, but the chosen names cannot be fitted: other names may be. */
  | ({ status: 'unfit'; reason: string } & HistoryContents)
  | ({ status: 'fitted'; fit: HistoryFit } & HistoryContents);

export interface CalibrationCalls {
  'calibrations.get': Call<Id, Calibration>;
  /** Takes a half-filled draft and stores nothing. Fields read as in `calibrations.save`: `draft.market.rate`. */
  'calibrations.check': Call<{ draft: unknown }, Checked>;
  'calibrations.save': Call<{ draft: CalibrationDraft }, Calibration>;
  'calibrations.delete': Call<Id, null>;
  'calibrations.restore': Call<Id, Calibration>;
  /** Stores nothing: build a draft from the fit and save that. */
  'calibrations.previewHistory': Call<HistoryRequest, HistoryPreview>;
}
