import { NamedMarket, resolveOption } from '../book/resolve.ts';
import { optionRequest } from '../book/terms.ts';
import { compareMethods } from '../comparison/compare.ts';
import { getCalibration } from '../storage/calibrations.ts';
import type { Handlers } from './handler.ts';

export const comparisonHandlers: Handlers<'comparison'> = {
  'comparison.run': {
    input: optionRequest,
    run({ terms, calibrationId, valuationDate }, { db, valuer, ...caller }) {
      const market = new NamedMarket(getCalibration(db, calibrationId).market);
      return compareMethods(valuer, resolveOption(terms, market, valuationDate), caller);
    },
  },
};
