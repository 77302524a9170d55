/** The choices of a fit to files, as the app and the command line both check them. */
import { z } from 'zod';
import { date, name } from '../../../platform/validation.ts';
import { ESTIMATORS } from './fit-records.ts';

const MOST_YEARS_PROJECTED = 30;

export const fitChoices = {
  names: z.array(name).optional(),
  window: z.int().min(2, 'must be at least 2').optional(),
  estimator: z.enum(ESTIMATORS).optional(),
  decay: z
    .number()
    .refine((decay) => decay > 0 && decay < 1, 'must be above 0 and below 1')
    .optional(),
  asOf: date.optional(),
  spotDate: date.optional(),
  projectDividends: z
    .int()
    .refine((years) => years >= 0 && years <= MOST_YEARS_PROJECTED, `must be from 0 to ${MOST_YEARS_PROJECTED}`)
    .optional(),
};
