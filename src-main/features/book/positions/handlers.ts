import { z } from 'zod';
import type { IsoDate } from '../../../common/dates.ts';
import type { Problem } from '../../../common/failure.ts';
import { change } from '../../../platform/database/database.ts';
import { byId, deletion } from '../../../platform/dispatcher/deletion.ts';
import type { Handlers } from '../../../platform/dispatcher/handler.ts';
import { date, id, problem, problemsOf } from '../../../platform/validation.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { getCalibration } from '../../market/calibrations/storage.ts';
import type { PositionCalls, PositionTerms } from './api.ts';
import { addPosition, duplicatePosition, listPositions, restorePosition, updatePosition } from './storage.ts';
import { positionTerms } from './terms.ts';

/** Why valid terms would be booked but not valued. */
function warningsOn(terms: PositionTerms, market?: NamedMarket, valuationDate?: IsoDate): Problem[] {
  const unknown = (field: string, name: string): Problem[] =>
    market?.has(name) === false ? [problem(field, name, 'is not in the calibration')] : [];
  if (terms.kind === 'shares') return unknown('terms.name', terms.name);
  const warnings = terms.legs.flatMap(({ name }, i) => unknown(`terms.legs[${i}].name`, name));
  if (valuationDate && terms.expiry < valuationDate) {
    warnings.push(problem('terms.expiry', terms.expiry, `is before the valuation date, ${valuationDate}`));
  }
  return warnings;
}

export const positionHandlers: Handlers<PositionCalls> = {
  'positions.list': {
    input: z.strictObject({ portfolioId: id }),
    run: ({ portfolioId }, { db }) => listPositions(db, portfolioId),
  },
  'positions.check': {
    input: z.strictObject({ terms: z.unknown(), calibrationId: id.optional(), valuationDate: date.optional() }),
    run(input, { db }) {
      const parsed = z.object({ terms: positionTerms }).safeParse(input);
      if (!parsed.success) return { problems: problemsOf(parsed.error, input), warnings: [] };
      const market = input.calibrationId ? new NamedMarket(getCalibration(db, input.calibrationId).market) : undefined;
      return { problems: [], warnings: warningsOn(parsed.data.terms, market, input.valuationDate) };
    },
  },
  'positions.add': {
    input: z.strictObject({ portfolioId: id, terms: positionTerms }),
    run: ({ portfolioId, terms }, { db }) => addPosition(db, portfolioId, terms),
  },
  'positions.update': {
    input: z.strictObject({ id, terms: positionTerms }),
    run: (input, { db }) => updatePosition(db, input.id, input.terms),
  },
  'positions.updateAll': {
    input: z.strictObject({ changes: z.array(z.strictObject({ id, terms: positionTerms })) }),
    run: ({ changes }, { db }) => change(db, () => changes.map((each) => updatePosition(db, each.id, each.terms))),
  },
  'positions.duplicate': { input: byId, run: (input, { db }) => duplicatePosition(db, input.id) },
  'positions.delete': deletion('position'),
  'positions.restore': { input: byId, run: (input, { db }) => restorePosition(db, input.id) },
};
