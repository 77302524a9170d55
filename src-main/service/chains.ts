import { z } from 'zod';
import { CHAIN_MODELS } from '../../src-engine/index.ts';
import { dividends, MAX_NAMES, rate } from '../market/draft.ts';
import { fileBytes, readOptions } from '../tables/options.ts';
import { date, list, name, positive } from '../validation.ts';
import type { Handlers } from './handler.ts';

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

export const chainHandlers: Handlers<'chains'> = {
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
