/** What takes the values on a grid back in time, by the second-order backward difference formula. */

export interface Stepper {
  /** Forgets the steps so far, because the values or the coefficients have jumped. The next step is implicit Euler. */
  restart(): void;
  /**
   * Takes `values` from time `to` back to `from`, and may overwrite them. If exercise is `open`, they stay at or above
   * the gain.
   */
  step(values: Float64Array, from: number, to: number, open: boolean): Float64Array;
  /** The continuation value less the gain, given the result of an open step: negative exactly where it exercised. */
  excess(values: Float64Array): Float64Array;
}

/**
 * The Lagrange `multiplier` is the rate at which the right to exercise holds the value up. Exercising for nothing is
 * never counted as optimal, whatever rounding does to a worthless option.
 */
export function excessAt(value: number, gain: number, multiplier: number): number {
  const over = value - gain - multiplier;
  return gain > 0 ? over : Math.max(over, 0);
}

export function excessOf(values: Float64Array, gain: Float64Array, multiplier?: Float64Array): Float64Array {
  const excess = new Float64Array(values.length);
  for (let p = 0; p < values.length; p++) excess[p] = excessAt(values[p], gain[p], multiplier ? multiplier[p] : 0);
  return excess;
}
