/** Hedge work that runs in a worker. The linear algebra is loaded on demand. */
import type { HedgeProblem } from './solver.ts';

export const HEDGE_TASKS = {
  solveHedge: async (problem: HedgeProblem) => (await import('./solver.ts')).solveHedge(problem),
};

export type HedgeTasks = typeof HEDGE_TASKS;
