/** Every call the service answers. */
import type { View, ViewRequest } from '../../src-engine/index.ts';
import type { CalibrationCalls, CalibrationSummary } from './calibrations.ts';
import type { Call, Checked, Id, Nothing } from './call.ts';
import type { ChainCalls } from './chains.ts';
import type { ImportCalls } from './imports.ts';
import type { ComparisonCalls } from './comparison.ts';
import type { ScenarioCalls } from './scenarios.ts';
import type { ReportCalls } from './reports.ts';
import type { IsoDate, OptionTerms, Portfolio, Position, PositionTerms } from './positions.ts';
import type { Book, OptionValuation, TimedResult } from './risk.ts';
import type { WhatIfCalls } from './what-if.ts';
import type { WorkspaceCalls } from './workspace.ts';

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

export interface Calls
  extends
    CalibrationCalls,
    ChainCalls,
    ImportCalls,
    ComparisonCalls,
    ScenarioCalls,
    ReportCalls,
    WhatIfCalls,
    WorkspaceCalls {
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

export type CallName = keyof Calls;
export type InputOf<Name extends CallName> = Calls[Name]['input'];
export type OutputOf<Name extends CallName> = Calls[Name]['output'];
export type EventOf<Name extends CallName> = Calls[Name]['event'];
