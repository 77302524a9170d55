/** Calibration work that runs in a worker. The readers load on demand, so that a worker that only values starts sooner. */
import type { FilesRequest } from './calibrations/api.ts';
import { correlationProblems } from './calibrations/draft.ts';
import { nearestCorrelation } from './calibrations/nearest-correlation.ts';

export const MARKET_TASKS = {
  correlationProblems,
  nearestCorrelation,
  previewFiles: async (request: FilesRequest) => (await import('./preview.ts')).previewFiles(request),
  pricesToKeep: async (requests: FilesRequest[]) => (await import('./preview.ts')).pricesToKeep(requests),
};

export type MarketTasks = typeof MARKET_TASKS;
