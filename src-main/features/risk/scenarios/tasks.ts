/** Scenario work that runs in a worker. The linear algebra is loaded on demand. */
import type { Progress } from '../../../../src-engine/index.ts';
import type { Market } from '../../market/calibrations/api.ts';
import { endingOf, worthAfter, type Passage } from './passage.ts';

/** One passage from each of several vectors of starting spots. */
interface PassageFromMoves {
  passage: Passage;
  /** For each leg, what each move multiplies its spot by. */
  factors: (readonly number[])[];
}

/** Each move's price, and then each move's error: a history for a large book has millions of them. */
function worths({ passage, factors }: PassageFromMoves, progress: Progress): Float64Array {
  const starts = factors[0].map((_, move) => passage.market.assets.map(({ spot }, leg) => spot * factors[leg][move]));
  const found = worthAfter(passage, starts, progress);
  return Float64Array.from([...found.map(({ price }) => price), ...found.map(({ errorEstimate }) => errorEstimate)]);
}

export const SCENARIO_TASKS = {
  worths,
  ending: (passage: Passage, progress: Progress) => endingOf(passage, progress),
  repairedMarket: async (market: Market) => (await import('./repair.ts')).repairedMarket(market),
};

export type ScenarioTasks = typeof SCENARIO_TASKS;
