import { z } from 'zod';
import { optionTerms, positionTerms } from '../book/terms.ts';
import { MAX_NAMES } from '../market/draft.ts';
import { planHedge } from '../scenarios/hedge.ts';
import { inputsOf } from '../scenarios/source.ts';
import { change } from '../storage/database.ts';
import { addPosition } from '../storage/positions.ts';
import { setDeleted } from '../storage/rows.ts';
import { date, id, list, name, positive } from '../validation.ts';
import type { Handlers } from './handler.ts';
import { watching } from './watching.ts';

const MOST_OPTIONS = 50;
const MOST_TRADES = MAX_NAMES + MOST_OPTIONS;

export const hedgeHandlers: Handlers<'hedges'> = {
  'hedges.plan': {
    input: z.strictObject({
      portfolioId: id,
      calibrationId: id,
      valuationDate: date,
      lotSize: positive,
      names: list(name, 0, MAX_NAMES),
      neutralise: z.array(z.enum(['gamma', 'vega'])),
      options: list(optionTerms, 0, MOST_OPTIONS),
    }),
    run({ portfolioId, calibrationId, valuationDate, ...choices }, { db, valuer, ...caller }) {
      const inputs = inputsOf(db, { portfolioId, calibrationId, valuationDate, scenarios: [] });
      return planHedge(valuer, inputs, choices, watching(caller));
    },
  },
  'hedges.book': {
    input: z.strictObject({ portfolioId: id, trades: list(positionTerms, 1, MOST_TRADES) }),
    run: ({ portfolioId, trades }, { db }) =>
      change(db, () => trades.map((terms) => addPosition(db, portfolioId, terms))),
  },
  'hedges.undo': {
    input: z.strictObject({ positionIds: list(id, 1, MOST_TRADES) }),
    run({ positionIds }, { db }) {
      change(db, () => positionIds.forEach((each) => setDeleted(db, 'position', each, true)));
      return null;
    },
  },
};
