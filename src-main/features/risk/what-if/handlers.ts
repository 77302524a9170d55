import { correlationFault, isLong } from '../../../../src-engine/index.ts';
import { addDays } from '../../../common/dates.ts';
import type { Handlers, Resources } from '../../../platform/dispatcher/handler.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import { list } from '../../../platform/validation.ts';
import type { OptionTerms } from '../../book/positions/api.ts';
import { optionRequest } from '../../book/positions/terms.ts';
import { viewRequest } from '../../book/valuation/handlers.ts';
import { resolveOption } from '../../book/valuation/resolve.ts';
import type { Market } from '../../market/calibrations/api.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { getCalibration } from '../../market/calibrations/storage.ts';
import type { Shock } from '../scenarios/api.ts';
import { daysForward, shockList } from '../scenarios/draft.ts';
import { applyShocks } from '../scenarios/shock.ts';
import type { ScenarioTasks } from '../scenarios/tasks.ts';
import { shockedMarket } from '../scenarios/world.ts';
import type { WhatIf, WhatIfCalls } from './api.ts';
import type { WhatIfTasks } from './tasks.ts';

const MOST_VIEWS = 6;
/** With more assets than this, the final figures and their views take too long to follow a slider. */
const MOST_ASSETS_UNDRAFTED = 2;

/** Only correlations that need repairing cost a visit to the pool. */
async function moved(valuer: Valuer<ScenarioTasks>, market: Market, shocks: Shock[], signal: AbortSignal) {
  const shocked = applyShocks(market, shocks);
  if (!correlationFault(shocked.market.correlation, 'correlation')) return shocked;
  return shockedMarket(valuer, market, { name: '', shocks, days: 0, trades: [] }, signal);
}

export const whatIfHandlers: Handlers<WhatIfCalls, Resources<ScenarioTasks & WhatIfTasks>> = {
  'whatIf.value': {
    input: optionRequest.extend({ shocks: shockList, days: daysForward, views: list(viewRequest, 0, MOST_VIEWS) }),
    async run({ terms, calibrationId, valuationDate, shocks, days, views }, { db, pool, valuer, signal, emit }) {
      const base = resolveOption(terms, new NamedMarket(getCalibration(db, calibrationId).market), valuationDate);
      const { market, notices } = await moved(valuer, base.market, shocks, signal);
      const at = async (accuracy: OptionTerms['accuracy']): Promise<WhatIf> => {
        const passage = {
          terms: { ...terms, accuracy },
          market,
          from: valuationDate,
          to: addDays(valuationDate, days),
        };
        const order = { passage, views, provisional: accuracy !== terms.accuracy };
        const onProgress = (progress: number) => emit({ progress });
        return { ...(await pool.run('whatIf', order, 'live', { signal, onProgress })).output, notices };
      };
      if (terms.accuracy !== 'fast' && (isLong(base.job) || terms.legs.length > MOST_ASSETS_UNDRAFTED)) {
        // The full valuation may yet succeed, and gives its own reason if it does not.
        const provisional = await at('fast').catch(() => undefined);
        if (provisional) emit({ progress: 0, provisional });
      }
      return at(terms.accuracy);
    },
  },
};
