/** Seeded draws for the benchmark's jobs and markets. */
import { Random } from '../../src-engine/math/random.ts';

export const DAYS_A_YEAR = 365;
export const DAYS_BETWEEN_DIVIDENDS = 91;

export type Between = (low: number, high: number) => number;

export function drawing(...stream: number[]): Between {
  const random = new Random(...stream);
  return (low, high) => low + (high - low) * random.uniform();
}
