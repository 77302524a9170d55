import type { Market } from '../../market/calibrations/api.ts';
import { nearestCorrelation } from '../../market/calibrations/nearest-correlation.ts';
import type { CorrelationRepair } from './api.ts';

const MOST_PAIRS_SHOWN = 10;

/** Null if the correlations are possible as they are. */
export function repairedMarket(market: Market): { market: Market; repair: CorrelationRepair | null } | null {
  const { matrix, moves } = nearestCorrelation(market.correlation);
  if (matrix === market.correlation) return null;
  const largest = moves.slice(0, MOST_PAIRS_SHOWN).map(({ row, column, from, to }) => ({
    first: market.assets[column].name,
    second: market.assets[row].name,
    asked: from,
    used: to,
  }));
  const repair = moves.length > 0 ? { changedPairs: moves.length, largest } : null;
  return { market: { ...market, correlation: matrix }, repair };
}
