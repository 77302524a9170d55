/** The book that a first start opens. Its names and figures are made up. */
import type { Database } from 'better-sqlite3';
import { addDays, type IsoDate } from '../../../common/dates.ts';
import { change } from '../../../platform/database/database.ts';
import { createPortfolio } from '../../book/portfolios/storage.ts';
import type { OptionTerms, PositionTerms } from '../../book/positions/api.ts';
import { addPosition } from '../../book/positions/storage.ts';
import { saveCalibration } from '../../market/calibrations/storage.ts';
import { isFirstStart, updateSettings } from '../settings.ts';
import { sampleHistory } from './history.ts';
import { sampleMarket } from './market.ts';

function samplePositions(today: IsoDate): PositionTerms[] {
  const option = (
    label: string,
    quantity: number,
    right: OptionTerms['right'],
    strike: number,
    days: number,
    weights: Record<string, number>,
  ): OptionTerms => ({
    kind: 'option',
    label,
    payoff: 'basket',
    right,
    strike,
    legs: Object.entries(weights).map(([name, weight]) => ({ name, weight })),
    expiry: addDays(today, days),
    exercise: 'american',
    quantity,
    multiplier: 100,
    method: 'auto',
    accuracy: 'standard',
  });
  return [
    option('Three-name protection', 40, 'put', 105, 270, { ALDER: 0.4, BIRCH: 0.35, CEDAR: 0.25 }),
    option('Two-name protection', 25, 'put', 105, 365, { BIRCH: 0.6, CEDAR: 0.4 }),
    option('Income basket', 20, 'put', 100, 350, { ASPEN: 0.25, HAZEL: 0.16, MAPLE: 0.5, OLIVE: 0.2, THORN: 0.4 }),
    option('Outperformance', 15, 'put', 5, 180, { ALDER: 1, BIRCH: -1 }),
    option('Written put', -30, 'put', 95, 120, { ALDER: 1 }),
    option('Deep put', 10, 'put', 60, 90, { LARCH: 1 }),
    option('Call over a dividend', 20, 'call', 65, 45, { ROWAN: 1 }),
    { kind: 'shares', name: 'BIRCH', quantity: 900 },
    { kind: 'shares', name: 'LARCH', quantity: 1000 },
  ];
}

export function addSampleOnFirstStart(db: Database, today: IsoDate): void {
  if (!isFirstStart(db)) return;
  change(db, () => {
    // Another process may have been first to the write lock.
    if (!isFirstStart(db)) return;
    const portfolio = createPortfolio(db, { name: 'Sample book (synthetic)', currency: 'USD' }, true);
    for (const terms of samplePositions(today)) addPosition(db, portfolio.id, terms);
    const market = sampleMarket(today);
    const draft = { name: 'Sample market (synthetic)', asOf: today, source: { kind: 'sample' }, market } as const;
    const calibration = saveCalibration(db, draft, sampleHistory(market.assets, today));
    updateSettings(db, { portfolioId: portfolio.id, calibrationId: calibration.id });
  });
}
