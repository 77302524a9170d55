import { z } from 'zod';
import { change } from '../../../platform/database/database.ts';
import { setDeleted } from '../../../platform/database/rows.ts';
import { watching, type Handlers, type Resources } from '../../../platform/dispatcher/handler.ts';
import { date, id, list, name, positive } from '../../../platform/validation.ts';
import { addPosition } from '../../book/positions/storage.ts';
import { optionTerms, positionTerms } from '../../book/positions/terms.ts';
import { MAX_NAMES } from '../../market/calibrations/draft.ts';
import { inputsOf } from '../scenarios/source.ts';
import type { ScenarioTasks } from '../scenarios/tasks.ts';
import type { HedgeCalls } from './api.ts';
import { planHedge } from './plan.ts';
import type { HedgeTasks } from './tasks.ts';

const MOST_OPTIONS = 50;
const MOST_TRADES = MAX_NAMES + MOST_OPTIONS;

export const hedgeHandlers: Handlers<HedgeCalls, Resources<ScenarioTasks & HedgeTasks>> = {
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
