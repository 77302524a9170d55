/** Puts something made up in every table, through the service's calls alone. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { syntheticChain } from '../../../../support/chain.ts';
import { syntheticHistory } from '../../../../support/history.ts';

const DATE = '2025-06-30';
const NAMES = ['OAK', 'ELM', 'FIR'];

const fileOf = (name, content) => ({ name, base64: Buffer.from(content).toString('base64') });
const sample = (name) =>
  fileOf(name, readFileSync(join(import.meta.dirname, '../../../features/imports/samples', name)));
const legs = (weights) => Object.entries(weights).map(([name, weight]) => ({ name, weight }));
const shares = (name, quantity) => ({ kind: 'shares', name, quantity });
const option = (changes) => ({
  kind: 'option',
  payoff: 'basket',
  right: 'put',
  strike: 100,
  legs: legs({ OAK: 1 }),
  expiry: '2026-03-20',
  exercise: 'american',
  quantity: 10,
  multiplier: 100,
  method: 'auto',
  accuracy: 'standard',
  ...changes,
});

const EVERY_KIND = [
  option({ label: 'Protection à trois, 保護', legs: legs({ OAK: 0.5, ELM: 0.3, FIR: 0.2 }), method: 'integral' }),
  option({ label: `=1+1 <b>"it's"</b>`, legs: legs({ OAK: 1, ELM: -1 }), strike: -5, right: 'call', quantity: -2.5 }),
  option({ payoff: 'min', legs: legs({ OAK: 1, ELM: 1 }), method: 'obstacle', accuracy: 'fast' }),
  option({ payoff: 'max', right: 'call', legs: legs({ ELM: 1, FIR: 2 }), method: 'regression', multiplier: 10 }),
  option({ exercise: 'european', accuracy: 'high' }),
  option({ exercise: ['2025-09-19', '2025-12-19'] }),
  option({ method: 'front-fixed', expiry: '2025-01-17' }),
  option({ method: 'layer', legs: legs({ UNPRICED: 1 }) }),
  { ...shares('ELM', -300), label: 'Hedge' },
];

async function fillCalibrations(call) {
  const save = (draft, histories) => call('calibrations.save', { draft, histories });
  const history = { files: [fileOf('closes.csv', syntheticHistory({ names: NAMES, days: 130 }))], window: 120 };
  const { patch } = await call('calibrations.preview', history);
  const assets = patch.assets.map((asset) => ({ yield: 0.01, dividends: [], ...asset }));
  const market = { rate: 0.04, assets, correlation: patch.correlation };
  const draft = { name: 'Woods', asOf: DATE, source: { kind: 'files', fits: patch.fits }, market };
  const fitted = await save(draft, [history]);

  const chain = await call('chains.preview', {
    files: [fileOf('chain.csv', syntheticChain({ name: 'OAK' }))],
    models: ['atm'],
  });
  const source = { kind: 'files', basedOn: fitted.id, fits: [...patch.fits, ...chain.fits[0].patch.fits] };
  const curve = [
    { until: '2025-12-31', value: 0.045 },
    { until: '2026-12-31', value: 0.038 },
  ];
  const surface = { kind: 'localVol', origin: DATE, times: [0.5], spots: [80, 120], values: [[1.2, 0.9]] };
  const modelled = [
    { ...assets[0], ...chain.fits[0].patch.assets[0], model: { kind: 'cev', beta: 0.5, pivot: 100 } },
    { ...assets[1], dividends: [{ exDate: '2025-08-15', amount: 0.75 }], model: surface },
    { ...assets[2], model: { kind: 'variance', correlation: -0.6 } },
  ];
  const variance = { mean: 1.1, speed: 2, volOfVol: 0.8 };
  const latest = await save({ ...draft, source, market: { ...market, rate: curve, assets: modelled, variance } });
  const mistake = await save({ ...draft, name: 'Mistake', source: { kind: 'typed' } });
  await call('calibrations.delete', { id: mistake.id });
  return { fitted, latest };
}

async function bookAll(call, name, currency, positions) {
  const { id } = await call('portfolios.create', { name, currency });
  for (const terms of positions) await call('positions.add', { portfolioId: id, terms });
  return id;
}

async function fillPortfolios(call) {
  const portfolioId = await bookAll(call, 'Every kind', 'EUR', EVERY_KIND);
  const slip = await call('positions.add', { portfolioId, terms: option({ label: 'Slip', strike: 1000 }) });
  await call('positions.delete', { id: slip.id });
  await call('portfolios.delete', { id: await bookAll(call, 'Closed', 'GBP', [shares('FIR', 7)]) });

  const importing = (name, onOverlap) => call('imports.commit', { file: sample(name), portfolio: 'Broker', onOverlap });
  await importing('tastytrade.csv');
  await importing('tastytrade.csv', 'replace');
  await call('imports.undo', { id: (await importing('template.csv', 'add')).importId });
  return bookAll(call, 'Desk', 'USD', [option({}), shares('OAK', 400)]);
}

async function fillScenarios(call, request) {
  const shocks = [
    { factor: 'spot', names: ['OAK'], mode: 'relative', size: -0.1 },
    { factor: 'vol', names: [], mode: 'absolute', size: 0.05 },
    { factor: 'correlation', names: [], mode: 'level', size: 0.8 },
  ];
  const save = (draft) => call('scenarios.save', { draft });
  await save({ name: 'Storm', shocks, days: 7, trades: [shares('OAK', 50)] });
  await call('scenarios.delete', { id: (await save({ name: 'Calm', shocks: [], days: 30, trades: [] })).id });
  await call('runs.save', { name: 'June close', request: { ...request, scenarios: ['Storm'] } });
  await call('runs.delete', {
    id: (await call('runs.save', { name: 'Trial', request: { ...request, scenarios: [] } })).id,
  });
}

export async function fill(call) {
  const { fitted, latest } = await fillCalibrations(call);
  const portfolioId = await fillPortfolios(call);
  await fillScenarios(call, { portfolioId, calibrationId: fitted.id, valuationDate: DATE });
  await call('calibrations.delete', { id: fitted.id });
  await call('settings.update', { portfolioId, calibrationId: latest.id, valuationDate: DATE, theme: 'dark' });
}
