/** Calibration work that runs in a worker. The readers load on demand, so that a worker that only values starts sooner. */
import type { FilesRequest } from '../api.ts';
import { correlationProblems } from './draft.ts';
import { nearestCorrelation } from './nearest-correlation.ts';

export const MARKET_TASKS = {
  correlationProblems,
  nearestCorrelation,
  previewFiles: async (request: FilesRequest) => (await import('./preview.ts')).previewFiles(request),
  pricesToKeep: async (requests: FilesRequest[]) => (await import('./preview.ts')).pricesToKeep(requests),
};
