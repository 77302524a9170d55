import { z } from 'zod';
import { CHAIN_MODELS } from '../../src-engine/index.ts';
import { MAX_NAMES } from '../market/draft.ts';
import { fileBytes, readOptions } from '../tables/options.ts';
import { date, list, name, positive } from '../validation.ts';
import type { Handlers } from './handler.ts';

const flatRate = z.number().refine((rate) => Math.abs(rate) <= 1, 'must be between -100% and 100%');

const cashDividends = z.array(z.strictObject({ exDate: date, amount: z.number().min(0, 'must not be negative') }));
const rateStructure = z.union([z.number(), z.array(z.strictObject({ until: date, value: z.number() })).min(1)]);

const inputs = z.strictObject({
  name,
  quoteDate: date,
  exercise: z.enum(['american', 'european']),
  spot: positive,
  rate: flatRate,
  yield: flatRate,
  dividends: cashDividends,
});

const knownAsset = z.strictObject({
  name,
  spot: positive.optional(),
  yield: rateStructure.optional(),
  dividends: cashDividends.optional(),
});

export const chainHandlers: Handlers<'chains'> = {
  'chains.preview': {
    input: z.strictObject({
      files: list(fileBytes, 1, MAX_NAMES),
      options: readOptions.optional(),
      inputs: inputs.partial().optional(),
      known: z
        .strictObject({ asOf: date.optional(), rate: rateStructure.optional(), assets: list(knownAsset, 0, MAX_NAMES) })
        .optional(),
      models: list(z.enum(CHAIN_MODELS), 1, CHAIN_MODELS.length).optional(),
    }),
    async run(request, { pool, signal, emit }) {
      const onProgress = (progress: number): void => emit({ progress });
      return (await pool.run('previewChain', request, 'view', { signal, onProgress })).output;
    },
  },
};
