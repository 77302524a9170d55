/** Puts back the assets of zero weight that a problem leaves out. The option has no exposure to them. */
import type { Greeks, Result } from '../job/result.ts';

function expandGreeks(greeks: Greeks, places: number[]): Greeks {
  const vector = (values: number[] | undefined): number[] => places.map((place) => values?.[place] ?? 0);
  const matrix = (rows: number[][]): number[][] => places.map((place) => vector(rows[place]));
  return {
    ...greeks,
    delta: vector(greeks.delta),
    gamma: matrix(greeks.gamma),
    vega: vector(greeks.vega),
    correlationRisk: matrix(greeks.correlationRisk),
  };
}

export function inJobOrder(result: Result, jobIndex: readonly number[], jobSize: number): Result {
  if (jobIndex.length === jobSize) return result;
  const places = Array.from({ length: jobSize }, (_, i) => jobIndex.indexOf(i));
  const expanded = { ...result, ...(result.delta && expandGreeks(result as Greeks, places)) };
  if (result.greekErrors) expanded.greekErrors = expandGreeks(result.greekErrors, places);
  if (result.boundary) {
    const { trigger, next, gradient, notes } = result.boundary;
    const inJob = (assets: number[]): number[] => assets.map((i) => jobIndex[i]);
    const note = 'The boundary has no gradient or Hessian here, because an asset has a weight of 0.';
    expanded.boundary = {
      ...result.boundary,
      gradient: null,
      hessian: null,
      trigger: trigger && { ...trigger, assets: inJob(trigger.assets) },
      next: next && { ...next, assets: inJob(next.assets), exDividend: inJob(next.exDividend) },
      notes: gradient ? [...notes, note] : notes,
    };
  }
  return expanded;
}
