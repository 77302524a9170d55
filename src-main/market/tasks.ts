/** Calibration work that runs in a worker. */
import type { HistoryRequest } from '../api.ts';
import { correlationProblems } from './draft.ts';

export const MARKET_TASKS = {
  correlationProblems,
  // Loaded on demand, so that a worker that only values starts sooner.
  previewHistory: async (request: HistoryRequest) => (await import('./history.ts')).previewHistory(request),
};
