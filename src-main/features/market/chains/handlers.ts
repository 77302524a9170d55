import { z } from 'zod';
import { CHAIN_MODELS } from '../../../../src-engine/index.ts';
import type { Handlers, Resources } from '../../../platform/dispatcher/handler.ts';
import { fileBytes, readOptions } from '../../../platform/tables/options.ts';
import { date, list, name, positive } from '../../../platform/validation.ts';
import { dividends, MAX_NAMES, rate } from '../calibrations/draft.ts';
import type { ChainCalls } from './api.ts';
import type { ChainTasks } from './tasks.ts';

const flatRate = z.number().refine((value) => Math.abs(value) <= 1, 'must be between -100% and 100%');

const inputs = z.strictObject({
  name,
  quoteDate: date,
  exercise: z.enum(['american', 'european']),
  spot: positive,
  rate: flatRate,
  yield: flatRate,
  dividends,
});

const knownAsset = z.strictObject({
  name,
  spot: positive.optional(),
  yield: rate.optional(),
  dividends: dividends.optional(),
});

export const chainHandlers: Handlers<ChainCalls, Resources<ChainTasks>> = {
  'chains.preview': {
    input: z.strictObject({
      files: list(fileBytes, 1, MAX_NAMES),
      options: readOptions.optional(),
      inputs: inputs.partial().optional(),
      known: z
        .strictObject({ asOf: date.optional(), rate: rate.optional(), assets: list(knownAsset, 0, MAX_NAMES) })
        .optional(),
      models: list(z.enum(CHAIN_MODELS), 1, CHAIN_MODELS.length).optional(),
    }),
    async run(request, { pool, signal, emit }) {
      const onProgress = (progress: number): void => emit({ progress });
      return (await pool.run('previewChain', request, 'view', { signal, onProgress })).output;
    },
  },
};
