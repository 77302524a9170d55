/** The shapes of the fits that a calibration's source may hold. */
import { z } from 'zod';
import { date, name } from '../../../platform/validation.ts';
import type { Fit } from './fit-api.ts';

export const ESTIMATORS = ['sample', 'ewma', 'ledoit-wolf'] as const;

const count = z.int().min(0, 'must not be negative');
const toFiles = { files: z.array(z.string()), warnings: z.array(z.string()) };

export const fit: z.ZodType<Fit> = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('history'),
    ...toFiles,
    names: z.array(name),
    estimator: z.enum(ESTIMATORS),
    returnsPerYear: z.number(),
    returns: count,
    from: date,
    to: date,
    decay: z.number().optional(),
    shrinkage: z.number().optional(),
  }),
  z.strictObject({
    kind: z.enum(['par-curve', 'bill-rates', 'zero-curve', 'overnight-rate']),
    ...toFiles,
    date,
    tenors: z.array(z.strictObject({ tenor: z.string(), maturity: date, quoted: z.number(), zeroRate: z.number() })),
    repricingError: z.number(),
  }),
  z.strictObject({ kind: z.literal('dividends'), ...toFiles, names: z.array(name), ahead: count, past: count }),
  z.strictObject({
    kind: z.literal('chain'),
    ...toFiles,
    name,
    date,
    model: z.string(),
    quotesUsed: count,
    quotesLeftOut: count,
    error: z.number(),
    figures: z.record(z.string(), z.number()).optional(),
  }),
]);
