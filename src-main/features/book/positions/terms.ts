/** What a position must satisfy to be booked. */
import { z } from 'zod';
import { ACCURACIES, MAX_ASSETS, METHOD_NAMES } from '../../../../src-engine/index.ts';
import { PAYOFF_KINDS } from '../../../common/payoffs.ts';
import { amount, date, eachNameOnce, id, label, list, name, positive } from '../../../platform/validation.ts';
import type { OptionTerms, PositionTerms } from './api.ts';

const MOST_EXERCISE_DATES = 2000;

const quantity = amount.refine((value) => value !== 0, 'must not be 0');

const legs = list(z.strictObject({ name, weight: amount }), 1, MAX_ASSETS)
  .superRefine(eachNameOnce)
  .refine((all) => all.length === 0 || all.some(({ weight }) => weight !== 0), 'must have a weight other than 0');

function exerciseByExpiry({ exercise, expiry }: OptionTerms, context: z.RefinementCtx): void {
  if (!Array.isArray(exercise)) return;
  for (const [index, day] of exercise.entries()) {
    if (day <= expiry) continue;
    context.addIssue({ code: 'custom', path: ['exercise', index], message: `must not be after the expiry, ${expiry}` });
  }
}

export const optionTerms = z
  .strictObject({
    kind: z.literal('option'),
    label: label.optional(),
    payoff: z.enum(PAYOFF_KINDS),
    right: z.enum(['put', 'call']),
    strike: amount,
    legs,
    expiry: date,
    exercise: z.union([z.enum(['american', 'european']), list(date, 1, MOST_EXERCISE_DATES)]),
    quantity,
    multiplier: positive,
    method: z.enum(['auto', ...METHOD_NAMES]),
    accuracy: z.enum(ACCURACIES),
  })
  .superRefine(exerciseByExpiry);

export const optionRequest = z.strictObject({ terms: optionTerms, calibrationId: id, valuationDate: date });

const shareTerms = z.strictObject({ kind: z.literal('shares'), label: label.optional(), name, quantity });

export const positionTerms: z.ZodType<PositionTerms> = z.discriminatedUnion('kind', [optionTerms, shareTerms], {
  error: 'must be "option" or "shares"',
});
