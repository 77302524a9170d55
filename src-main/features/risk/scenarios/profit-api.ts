/** Profit and loss: over a grid of moves, explained by its causes, and on the days of a price history. */
import type { IsoDate } from '../../../common/dates.ts';
import type { Position } from '../../book/positions/api.ts';

/** A position that is in none of the figures. */
export interface LeftOut {
  position: Position;
  reason: string;
}

export interface GridAxes {
  /** The columns: relative moves of every spot. */
  spotMoves: number[];
  /** Each row adds `volMove` to every volatility, and lets `days` more days pass. */
  rows: { volMove: number; days: number }[];
}

export interface ProfitCell {
  /** Against today's base. */
  pnl: number;
  /** An upper estimate of its numerical error. */
  error: number;
}

export interface ProfitGrid extends GridAxes {
  /** By row, then column. A row is null until it is finished. */
  cells: (ProfitCell[] | null)[];
  /** A position that fails in one cell is left out of all. */
  leftOut: LeftOut[];
  notices: string[];
  progress: number;
}

/** The causes of a profit, which add up to it. */
export interface Causes {
  delta: number;
  gamma: number;
  crossGamma: number;
  vega: number;
  correlation: number;
  rho: number;
  /** Changes in yields and in the dividends still to come. */
  yields: number;
  theta: number;
  /** Vanna, volga, charm and the like: from how the Greeks themselves changed on the way. */
  higherOrder: number;
  /** The whole profit of options that expired or were exercised on either side. */
  settlements: number;
  /** The whole profit of what-if trades that only one side holds. */
  trades: number;
  unexplained: number;
}

export interface Explained extends ProfitCell {
  causes: Causes;
}

export interface Explanation extends Explained {
  rows: (Explained & { position: Position })[];
  leftOut: LeftOut[];
  notices: string[];
}

export interface HistoricalRiskChoices {
  /** 0.99 is 99%. */
  confidence: number;
  /** Each outcome is the move over this many trading days. Longer ones overlap. */
  horizon: number;
  /** How many of the latest daily returns to use, if there are as many. */
  window: number;
}

/** Losses, so a positive figure is money lost. */
export interface TailLoss {
  valueAtRisk: number;
  expectedShortfall: number;
}

export interface HistoricalRisk extends HistoricalRiskChoices, TailLoss {
  /** Oldest first, each dated by the last day of its move. */
  outcomes: { date: IsoDate; pnl: number }[];
  /** The outcome that is the value at risk, and its rank from the worst, which is 1. */
  date: IsoDate;
  rank: number;
  /** An upper estimate of the numerical error of either figure. It says nothing of how short the history is. */
  error: number;
  /** They add up to the two figures. */
  contributions: (TailLoss & { position: Position })[];
  leftOut: LeftOut[];
  notices: string[];
}
