/** What a calibration remembers of each fit to files. */
import type { IsoDate } from '../../../common/dates.ts';

export type Estimator = 'sample' | 'ewma' | 'ledoit-wolf';

interface FitToFiles {
  files: string[];
  warnings: string[];
}

export interface HistoryRecord extends FitToFiles {
  kind: 'history';
  names: string[];
  estimator: Estimator;
  /** 252 for five prices a week; otherwise counted from the dates. */
  returnsPerYear: number;
  /** How many returns were used, and the dates of the first and the last price. */
  returns: number;
  from: IsoDate;
  to: IsoDate;
  /** For `ewma`: each day's weight as a share of the next day's. */
  decay?: number;
  /** For `ledoit-wolf`: the share by which the correlations moved to their mean. */
  shrinkage?: number;
}

export interface CurveRecord extends FitToFiles {
  kind: 'par-curve' | 'bill-rates' | 'zero-curve' | 'overnight-rate';
  date: IsoDate;
  /** `quoted` is the file's yield; `zeroRate` is continuously compounded, to the maturity. */
  tenors: { tenor: string; maturity: IsoDate; quoted: number; zeroRate: number }[];
  /** The largest difference between an instrument's price on the curve and its quoted price, per 100. */
  repricingError: number;
}

export interface DividendRecord extends FitToFiles {
  kind: 'dividends';
  names: string[];
  /** How many dividends go ex after the day of the spots, and how many were left out because they had by then. */
  ahead: number;
  past: number;
}

export interface ChainRecord extends FitToFiles {
  kind: 'chain';
  name: string;
  /** The day of the quotes. */
  date: IsoDate;
  /** In words, such as "Local volatility". */
  model: string;
  quotesUsed: number;
  quotesLeftOut: number;
  /** The root mean square of model less market volatility: 0.01 is one point. */
  error: number;
  /** Whatever else the fit measured, such as a model's parameters. */
  figures?: Record<string, number>;
}

export type Fit = HistoryRecord | CurveRecord | DividendRecord | ChainRecord;
