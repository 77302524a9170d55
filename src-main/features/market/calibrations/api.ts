/** Market figures, their saved versions, and fitting them to files. */
import type { IsoDate } from '../../../common/dates.ts';
import type { Call, Checked, Id } from '../../../platform/dispatcher/api.ts';
import type { BadRow, FileBytes, Question, ReadOptions } from '../../../platform/tables/api.ts';
import type { Estimator, Fit } from './fit-api.ts';

/** Flat, or piecewise constant: each value holds until its date, the last also beyond. The dates increase. */
export type TermStructure = number | { until: IsoDate; value: number }[];

export interface CashDividend {
  exDate: IsoDate;
  amount: number;
}

/** How a name's volatility departs from its `vol`. */
export type AssetModel =
  /** The local volatility is vol × (S / pivot)^(beta − 1). */
  | { kind: 'cev'; beta: number; pivot: number }
  /** The local volatility is vol × `values[time][spot]`. `times` are years after `origin`, so the surface ages. */
  | { kind: 'localVol'; origin: IsoDate; times: number[]; spots: number[]; values: number[][] }
  /** The volatility is vol × √v, where v is the market's variance factor, with this correlation to the spot. */
  | { kind: 'variance'; correlation: number };

/**
 * dv = speed (mean − v) dt + volOfVol √v dW, with v = 1 today, so that each name's `vol` stays its volatility today.
 * Heston's v₀, θ, κ, ξ are vol = √v₀, mean = θ / v₀, speed = κ, volOfVol = ξ / √v₀. It moves only the names whose model
 * says so, and an option cannot mix those with others.
 */
export interface VarianceFactor {
  mean: number;
  speed: number;
  volOfVol: number;
}

export interface MarketAsset {
  name: string;
  spot: number;
  yield: TermStructure;
  vol: TermStructure;
  dividends: CashDividend[];
  /** Lognormal without it. */
  model?: AssetModel;
}

export interface Market {
  rate: TermStructure;
  assets: MarketAsset[];
  /** Square, in the order of `assets`. */
  correlation: number[][];
  variance?: VarianceFactor;
}

/** What some files tell of a market, to be laid over what is already known. */
export interface MarketPatch {
  /** The day of the spots, or else of the curve. */
  asOf?: IsoDate;
  rate?: TermStructure;
  /** A `vol` replaces the name's model too: with `model`, or else with the lognormal one. */
  assets: (Pick<MarketAsset, 'name'> & Partial<MarketAsset>)[];
  /** Between the first of `assets`, as many as it has rows. */
  correlation?: number[][];
  /** Replaces the factor. Names outside `assets` that followed the old one become lognormal. */
  variance?: VarianceFactor;
  fits: Fit[];
}

/** A name's adjusted closes, oldest first. */
export interface PriceSeries {
  name: string;
  dates: IsoDate[];
  closes: number[];
}

export interface CalibrationSource {
  kind: 'sample' | 'typed' | 'files';
  /** The id of the version that this one started from, and whose price history it keeps. */
  basedOn?: number;
  /** The fits behind the figures, those of earlier versions first. */
  fits?: Fit[];
}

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

/** Files of any kinds, and how to fit them. */
export interface FilesRequest {
  files: FileBytes[];
  options?: ReadOptions;
  /** For the files that name no asset, in their order. Without one, the file's own name serves. */
  givenNames?: string[];
  /** The histories to fit; all of them by default. */
  names?: string[];
  /** How many daily returns to use; 252 by default. */
  window?: number;
  /** `sample` by default. */
  estimator?: Estimator;
  /** For `ewma`; 0.94 by default. */
  decay?: number;
  /** Later prices are passed over. */
  asOf?: IsoDate;
  /** The day that the curve and the dividends start from, where no file has spots; `asOf` by default. */
  spotDate?: IsoDate;
  /** For how many years to repeat the last year's dividends; none by default. */
  projectDividends?: number;
}

export type FileKind = 'history' | 'chain' | 'rates' | 'dividends';

export interface FilesContents {
  /** `assetName` is the name used for a file that names no asset. */
  files: { name: string; kind: FileKind; assetName?: string }[];
  /** Every history in the files, chosen or not. */
  series: { name: string; prices: number; from: IsoDate; to: IsoDate }[];
  /** The first hundred of `badRowCount`. What was bad in them is left out of the fit. */
  badRows: BadRow[];
  badRowCount: number;
}

/** Option chains are recognised, and left to the `chains` calls. */
export type FilesPreview =
  /** `otherQuestions` are those that would follow. They can be answered in any order. */
  | { status: 'question'; question: Question; otherQuestions: Question[] }
  /** The files were read, but cannot be fitted as asked. */
  | ({ status: 'unfit'; reason: string } & FilesContents)
  | ({ status: 'fitted'; patch: MarketPatch } & FilesContents);

export interface NearestCorrelation {
  matrix: number[][];
  /** The pairs that moved, the largest move first. `column` is less than `row`. */
  moves: { row: number; column: number; from: number; to: number }[];
}

export interface MarketChoice {
  calibrationId: number;
  valuationDate: IsoDate;
}

export interface CalibrationCalls {
  'calibrations.get': Call<Id, Calibration>;
  /** Takes a half-filled draft and stores nothing. Fields read as in `calibrations.save`: `draft.market.rate`. */
  'calibrations.check': Call<{ draft: unknown }, Checked>;
  /** The price histories that `histories` fit are kept with the version. */
  'calibrations.save': Call<{ draft: CalibrationDraft; histories?: FilesRequest[] }, Calibration>;
  'calibrations.delete': Call<Id, null>;
  'calibrations.restore': Call<Id, Calibration>;
  /** Stores nothing: build a draft from the patch and save that. */
  'calibrations.preview': Call<FilesRequest, FilesPreview>;
  'calibrations.nearestCorrelation': Call<{ correlation: number[][] }, NearestCorrelation>;
  /** How much price history a version keeps, for each name that has some. */
  'calibrations.history': Call<Id, FilesContents['series']>;
}
