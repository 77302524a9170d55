/** When an edge counts as reliable, and how to tell along a whole curve from few measurements. */

/** The relative misplacement up to which an edge is good enough to trade on, unless its method has a target of its own. */
export const RELIABLE = 0.005;
/** Stands for an uncertainty that is unbounded or unknown. */
export const UNKNOWN_UNCERTAINTY = 1;
/** An uncertainty is costly, so a curve has it measured at about this many places, and more where it matters. */
const SAMPLES_PER_CURVE = 6;

/**
 * The uncertainty at each point of a curve. Between two measured points it is the larger of the two; where they
 * differ on whether the edge is reliable, or are near the limit, the stretch is halved. So it is beside an exact
 * point, which says nothing of its neighbours.
 */
export function sampleSparsely<T>(
  curve: readonly (T | null | undefined)[],
  tolerance: number,
  measure: (point: T) => number,
): number[] {
  const values = curve.map(() => NaN);
  const at = (k: number): number => {
    const point = curve[k];
    if (point && Number.isNaN(values[k])) values[k] = measure(point);
    return values[k];
  };
  const longest = Math.ceil(curve.length / SAMPLES_PER_CURVE);
  const fill = (first: number, last: number): void => {
    const larger = Math.max(at(first), at(last));
    const smaller = Math.min(at(first), at(last));
    const isBorderline = (larger > tolerance / 2 && smaller <= tolerance) || (smaller === 0 && larger > 0);
    if (last - first <= 1 || (last - first <= longest && !isBorderline)) {
      values.fill(larger, first + 1, last);
      return;
    }
    const middle = (first + last) >> 1;
    fill(first, middle);
    fill(middle, last);
  };
  let first = 0;
  for (let k = 0; k <= curve.length; k++) {
    if (curve[k]) continue;
    if (k > first) fill(first, k - 1);
    first = k + 1;
  }
  return values;
}
