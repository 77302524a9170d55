/** The service in this process, with the built workers, a real database and a small made-up market. */
import { join } from 'node:path';
import { openService } from '../../src-main/app.ts';
import { BUILD, temporaryFolder } from './app.ts';

export const FILES = { worker: join(BUILD, 'main/worker.js'), migrations: join(BUILD, 'main/migrations') };
export const DATE = '2025-01-02';

export function openTestService(dataDir = temporaryFolder()) {
  return openService({ dataDir, workers: 2, files: FILES });
}

export function testMarket() {
  return {
    rate: 0.05,
    assets: [
      { name: 'AAA', spot: 100, yield: 0.01, vol: 0.3, dividends: [] },
      { name: 'BBB', spot: 80, yield: 0, vol: 0.2, dividends: [] },
      { name: 'DIV', spot: 60, yield: 0, vol: 0.2, dividends: [{ exDate: '2025-01-10', amount: 1 }] },
    ],
    correlation: [
      [1, 0.5, 0.1],
      [0.5, 1, 0.3],
      [0.1, 0.3, 1],
    ],
  };
}

export function testDraft(market = {}) {
  return { name: 'Test market', asOf: DATE, source: { kind: 'typed' }, market: { ...testMarket(), ...market } };
}

/** Ten American puts on AAA, a year from `DATE`, unless changed. */
export function option({ weights = { AAA: 1 }, ...changes } = {}) {
  return {
    kind: 'option',
    payoff: 'basket',
    right: 'put',
    strike: 100,
    legs: Object.entries(weights).map(([name, weight]) => ({ name, weight })),
    expiry: '2026-01-02',
    exercise: 'american',
    quantity: 10,
    multiplier: 100,
    method: 'auto',
    accuracy: 'standard',
    ...changes,
  };
}

/** Books the positions in a new portfolio, and returns the input that values it. */
export async function bookAll(service, name, positions, market = {}) {
  const portfolio = await service.call('portfolios.create', { name, currency: 'USD' });
  const calibration = await service.call('calibrations.save', { draft: testDraft(market) });
  for (const terms of positions) await service.call('positions.add', { portfolioId: portfolio.id, terms });
  return { portfolioId: portfolio.id, calibrationId: calibration.id, valuationDate: DATE };
}
