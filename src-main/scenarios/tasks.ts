/** Scenario and hedge work that runs in a worker. The linear algebra is loaded on demand. */
import type { Progress, SpotPrice } from '../../src-engine/index.ts';
import type { Market } from '../api.ts';
import { toFailure } from '../errors.ts';
import type { HedgeProblem } from './hedge-solver.ts';
import { endingsOf, worthAfter, type Passage } from './passage.ts';

/** One passage from each of several vectors of starting spots. */
export interface Fan {
  passage: Passage;
  starts: number[][];
}

/** A failure belongs to its own option. */
function worths(fans: Fan[], progress: Progress): (SpotPrice[] | { reason: string })[] {
  return fans.map(({ passage, starts }, index) => {
    try {
      return worthAfter(passage, starts, (share) => progress((index + share) / fans.length));
    } catch (error) {
      const { code, message } = toFailure(error);
      if (code === 'cancelled') throw error;
      return { reason: message };
    }
  });
}

export const SCENARIO_TASKS = {
  worths,
  endings: ({ passage, starts }: Fan, progress: Progress) => endingsOf(passage, starts, progress),
  repairedMarket: async (market: Market) => (await import('./repair.ts')).repairedMarket(market),
  solveHedge: async (problem: HedgeProblem) => (await import('./hedge-solver.ts')).solveHedge(problem),
};
