/** Option chain work that runs in a worker. */
import type { Progress } from '../../../../src-engine/index.ts';
import type { ChainRequest } from './api.ts';

export const CHAIN_TASKS = {
  previewChain: async (request: ChainRequest, progress: Progress) =>
    (await import('./calibrate.ts')).previewChain(request, progress),
};

export type ChainTasks = typeof CHAIN_TASKS;
