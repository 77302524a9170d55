import { z } from 'zod';
import { currency } from '../book/terms.ts';
import { createPortfolio, restorePortfolio, updatePortfolio } from '../storage/portfolios.ts';
import { id, name } from '../validation.ts';
import { byId, deletion } from './deletion.ts';
import type { Handlers } from './handler.ts';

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
