import { z } from 'zod';
import { createPortfolio, restorePortfolio, updatePortfolio } from '../storage/portfolios.ts';
import { id, name } from '../validation.ts';
import { byId, deletion } from './deletion.ts';
import type { Handlers } from './handler.ts';

const currency = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z]{3}$/, 'must be three letters, such as USD');

export const portfolioHandlers: Handlers<'portfolios'> = {
  'portfolios.create': {
    input: z.strictObject({ name, currency }),
    run: (details, { db }) => createPortfolio(db, details),
  },
  'portfolios.update': {
    input: z.strictObject({ id, name, currency }),
    run: (input, { db }) => updatePortfolio(db, input.id, input),
  },
  'portfolios.delete': deletion('portfolio'),
  'portfolios.restore': { input: byId, run: (input, { db }) => restorePortfolio(db, input.id) },
};
