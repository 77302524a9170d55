import type { Handlers } from '../../../platform/dispatcher/handler.ts';
import { optionRequest } from '../../book/positions/terms.ts';
import { resolveOption } from '../../book/valuation/resolve.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { getCalibration } from '../../market/calibrations/storage.ts';
import type { ComparisonCalls } from './api.ts';
import { compareMethods } from './compare.ts';

export const comparisonHandlers: Handlers<ComparisonCalls> = {
  'comparison.run': {
    input: optionRequest,
    run({ terms, calibrationId, valuationDate }, { db, valuer, ...caller }) {
      const market = new NamedMarket(getCalibration(db, calibrationId).market);
      return compareMethods(valuer, resolveOption(terms, market, valuationDate), caller);
    },
  },
};
