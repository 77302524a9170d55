/** Scenarios, a portfolio's figures under them, and saved runs. Amounts are in desk units, as in the book. */
import type { ViewOf } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import type { Profit } from '../../../common/measures.ts';
import type { Call, Checked, Id, Nothing } from '../../../platform/dispatcher/api.ts';
import type { Portfolio } from '../../book/portfolios/api.ts';
import type { Position, PositionTerms } from '../../book/positions/api.ts';
import type { Hedge, OptionSummary, OptionValuation, PositionFigures, Totals } from '../../book/valuation/api.ts';
import type { Calibration } from '../../market/calibrations/api.ts';
import type { Explanation, GridAxes, HistoricalRisk, HistoricalRiskChoices, ProfitGrid } from './profit-api.ts';

export interface Shock {
  factor: 'spot' | 'vol' | 'correlation' | 'rate' | 'yield';
  /**
   * The filter. Empty means every name, and the rate takes none. A correlation shock moves the pairs among the chosen
   * names or, if only one is chosen, its pairs with all the others.
   */
  names: string[];
  /** `relative` multiplies by 1 + size, `absolute` adds size, and `level` sets the figure to size. */
  mode: 'relative' | 'absolute' | 'level';
  /** A decimal: −0.2 is a relative fall of 20%, and 0.01 one volatility point. */
  size: number;
}

/** The trades are done at today's value, then the shocks are applied in order, and then the days pass. */
export interface ScenarioDraft {
  name: string;
  shocks: Shock[];
  /** Calendar days. */
  days: number;
  trades: PositionTerms[];
}

export interface Scenario extends ScenarioDraft {
  /** Null for a ready-made one, which a saved one of the same name replaces. */
  id: number | null;
  /** In words: "Spots −20%; volatilities +15 points; 30 days forward". */
  description: string;
}

/** The shocked correlations were impossible together, and the nearest possible ones were used. */
export interface CorrelationRepair {
  changedPairs: number;
  /** The pairs that moved most, the largest move first. */
  largest: { first: string; second: string; asked: number; used: number }[];
}

/** An option that ended while the days passed. What it paid is in its row's `cash`. */
export interface Settlement {
  kind: 'expired' | 'exercised';
  date: IsoDate;
}

export type { Profit };

/** `pnlError` is 0 where the scenario changes nothing. */
export interface ValuedScenarioRow extends Profit, Pick<OptionValuation, 'gammaMatrix' | 'correlationRiskMatrix'> {
  position: Position;
  state: 'valued';
  /** All 0, with no exposures, once settled. */
  figures: PositionFigures;
  /** Null for shares, and once settled. */
  option: OptionSummary | null;
  /** Where its Greeks are simulated, their standard errors. Those of sums over names are upper limits. */
  standardErrors?: PositionFigures;
  settlement: Settlement | null;
  /** Whether the scenario takes the option into the exercise region, or out of it. */
  crossing: 'into' | 'out' | null;
}

/** It is also a `BookRow`. A what-if trade's position has a negative id. */
export type ScenarioRow = ValuedScenarioRow | { position: Position; state: 'expired' | 'failed'; reason: string };

export interface ScenarioBook {
  scenario: Scenario;
  /** The valuation date plus the scenario's days. */
  date: IsoDate;
  /** The portfolio's positions in the order they were booked, then the what-if trades. */
  rows: ScenarioRow[];
  totals: Totals & Profit;
  hedges: Hedge[];
  repair: CorrelationRepair | null;
  /** Sentences: a repair, a figure held at its limit, a chosen name that the calibration lacks. */
  notices: string[];
}

export interface ScenarioComparison {
  /**
   * The base, then one for each scenario. A position that cannot be valued in one of them is left out of all, so that
   * any two can be subtracted.
   */
  books: ScenarioBook[];
  /** Sentences about all of them. */
  notices: string[];
}

export interface ScenarioRequest {
  portfolioId: number;
  calibrationId: number;
  valuationDate: IsoDate;
  /** Names of saved or ready-made scenarios, in any letter case. */
  scenarios: string[];
}

/** Where the inputs come from: the portfolio as it stands, or the copies that a saved run keeps. */
export type ScenarioSource = ScenarioRequest | { runId: number };

/** One of a source's `books`: 0 is the base. */
export interface BookChoice {
  source: ScenarioSource;
  book: number;
}

export interface RunInputs {
  portfolio: Portfolio;
  positions: Position[];
  calibration: Calibration;
  valuationDate: IsoDate;
  scenarios: Scenario[];
}

export interface RunSummary {
  id: number;
  name: string;
  /** An ISO 8601 instant. */
  createdAt: string;
  engineVersion: string;
  portfolio: string;
  currency: string;
  calibration: string;
  calibrationVersion: number;
  valuationDate: IsoDate;
  scenarios: string[];
}

export interface Run extends RunSummary {
  inputs: RunInputs;
  comparison: ScenarioComparison;
}

/** An option's boundary in one of the books. The view's times are years from `date`. */
export type ScenarioBoundary = { scenario: string; date: IsoDate } & ({ view: ViewOf<'time'> } | { reason: string });

interface Progressing {
  progress: number;
}

export interface ScenarioCalls {
  /** The saved ones by name, then the ready-made ones. */
  'scenarios.list': Call<Nothing, Scenario[]>;
  /** Takes a half-filled draft and stores nothing. Fields read as in `scenarios.save`: `draft.shocks[0].size`. */
  'scenarios.check': Call<
    { draft: unknown; id?: number; calibrationId?: number },
    Checked & { repair: CorrelationRepair | null }
  >;
  /** With an `id`, replaces that scenario. */
  'scenarios.save': Call<{ draft: ScenarioDraft; id?: number }, Scenario>;
  'scenarios.delete': Call<Id, null>;
  'scenarios.restore': Call<Id, Scenario>;

  /** For a run, the figures that were saved with it. */
  'scenarios.compare': Call<{ source: ScenarioSource }, ScenarioComparison, Progressing>;
  /** One for each book that holds the position. Each event has those drawn so far. */
  'scenarios.boundaries': Call<{ source: ScenarioSource; positionId: number }, ScenarioBoundary[], ScenarioBoundary[]>;
  /** The heat map or the ladder, on top of the chosen book. Each event has the rows finished so far. */
  'scenarios.grid': Call<BookChoice & GridAxes, ProfitGrid, ProfitGrid>;
  'scenarios.explain': Call<{ from: BookChoice; to: BookChoice }, Explanation, Progressing>;
  /** Null if the calibration keeps no price history for any of the positions. */
  'scenarios.valueAtRisk': Call<{ source: ScenarioSource } & HistoricalRiskChoices, HistoricalRisk | null, Progressing>;
}

export interface RunCalls {
  /** Newest first. */
  'runs.list': Call<Nothing, RunSummary[]>;
  'runs.save': Call<{ name: string; request: ScenarioRequest }, RunSummary, Progressing>;
  'runs.get': Call<Id, Run>;
  'runs.delete': Call<Id, null>;
  'runs.restore': Call<Id, RunSummary>;
}
