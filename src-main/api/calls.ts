/** Every call the service answers. */
import type { View, ViewRequest } from '../../src-engine/index.ts';
import type {
  Calibration,
  CalibrationDraft,
  CalibrationSummary,
  HistoryPreview,
  HistoryRequest,
} from './calibrations.ts';
import type { IsoDate, OptionTerms, Portfolio, Position, PositionTerms } from './positions.ts';
import type { Problem } from './protocol.ts';
import type { Book, OptionValuation, TimedResult } from './risk.ts';

export interface Settings {
  /** Null only when there is none to select. */
  portfolioId: number | null;
  calibrationId: number | null;
  /** Null follows the calendar. */
  valuationDate: IsoDate | null;
  theme: 'system' | 'light' | 'dark';
}

export interface AppState {
  version: string;
  engineVersion: string;
  workers: number;
  /** By this machine's clock and time zone. */
  today: IsoDate;
  settings: Settings;
  portfolios: Portfolio[];
  /** Newest first. */
  calibrations: CalibrationSummary[];
}

export interface MarketChoice {
  calibrationId: number;
  valuationDate: IsoDate;
}

/** The terms need not be booked, so a ticket can be quoted. */
export interface OptionRequest extends MarketChoice {
  terms: OptionTerms;
}

/** `problems` stop a save; `warnings`, such as a name that the calibration lacks, do not. */
export interface Checked {
  problems: Problem[];
  warnings: Problem[];
}

interface Call<Input, Output, Event = never> {
  input: Input;
  output: Output;
  /** Sent any number of times before the output. */
  event: Event;
}

interface Id {
  id: number;
}

type Nothing = Record<string, never>;

export interface Calls {
  'app.state': Call<Nothing, AppState>;
  'settings.update': Call<Partial<Settings>, Settings>;

  'portfolios.create': Call<{ name: string; currency: string }, Portfolio>;
  'portfolios.update': Call<Id & { name: string; currency: string }, Portfolio>;
  /** Each `delete` is undone by its `restore`. */
  'portfolios.delete': Call<Id, null>;
  'portfolios.restore': Call<Id, Portfolio>;

  'positions.list': Call<{ portfolioId: number }, Position[]>;
  /** Takes a half-filled ticket and stores nothing. Fields read as in `positions.add`: `terms.legs[1].weight`. */
  'positions.check': Call<{ terms: unknown } & Partial<MarketChoice>, Checked>;
  'positions.add': Call<{ portfolioId: number; terms: PositionTerms }, Position>;
  'positions.update': Call<Id & { terms: PositionTerms }, Position>;
  'positions.duplicate': Call<Id, Position>;
  'positions.delete': Call<Id, null>;
  'positions.restore': Call<Id, Position>;

  'calibrations.get': Call<Id, Calibration>;
  /** Takes a half-filled draft and stores nothing. Fields read as in `calibrations.save`: `draft.market.rate`. */
  'calibrations.check': Call<{ draft: unknown }, Checked>;
  'calibrations.save': Call<{ draft: CalibrationDraft }, Calibration>;
  'calibrations.delete': Call<Id, null>;
  'calibrations.restore': Call<Id, Calibration>;
  /** Stores nothing: build a draft from the fit and save that. */
  'calibrations.previewHistory': Call<HistoryRequest, HistoryPreview>;

  /**
   * The first event has every row, with stored results filled in; each later one has only the rows that changed.
   * The output has every row again. With no calibration, every row fails with that reason.
   */
  'book.value': Call<{ portfolioId: number; calibrationId: number | null; valuationDate: IsoDate }, Book, Book>;
  'option.value': Call<OptionRequest, OptionValuation, { progress: number; provisional?: OptionValuation }>;
  /** The output's `kind` is the request's. */
  'option.view': Call<OptionRequest & { view: ViewRequest }, View>;
  /** The price with `bounds` and `hedging`, for one option on one unit of the underlying. */
  'option.verify': Call<OptionRequest, TimedResult, { progress: number }>;
}

export type CallName = keyof Calls;
export type InputOf<Name extends CallName> = Calls[Name]['input'];
export type OutputOf<Name extends CallName> = Calls[Name]['output'];
export type EventOf<Name extends CallName> = Calls[Name]['event'];
