import { z } from 'zod';
import { byId, deletion } from '../../../platform/dispatcher/deletion.ts';
import type { Handlers } from '../../../platform/dispatcher/handler.ts';
import { currency, id, name } from '../../../platform/validation.ts';
import type { PortfolioCalls } from './api.ts';
import { createPortfolio, restorePortfolio, updatePortfolio } from './storage.ts';

export const portfolioHandlers: Handlers<PortfolioCalls> = {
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
