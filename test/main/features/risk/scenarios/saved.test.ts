import { afterAll, expect, test } from 'vitest';
import { ENGINE_VERSION } from '../../../../../src-engine/index.ts';
import { openDatabase } from '../../../../../src-main/platform/database/database.ts';
import { temporaryFolder } from '../../../../support/app.ts';
import { FILES, openTestService, option } from '../../../../support/service.ts';
import { shares, shock, sourceFor } from './support.ts';

const dataDir = temporaryFolder();
let service = openTestService(dataDir);
afterAll(() => service.close());

const draftOf = (changes) => ({ name: 'Mine', shocks: [], days: 0, trades: [], ...changes });
const save = (changes, id) => service.call('scenarios.save', { draft: draftOf(changes), id });
const named = async (name) => (await service.call('scenarios.list', {})).filter((scenario) => scenario.name === name);

test('a scenario is saved, described, edited, deleted and restored', async () => {
  const shocks = [
    shock('spot', 'relative', -0.07, 'AAA'),
    shock('rate', 'absolute', 0.0025),
    shock('vol', 'level', 0.4),
  ];
  const { id, description } = await save({ shocks, days: 3, trades: [shares('AAA', 5)] });
  expect(description).toBe('Spot of AAA −7%; rates +25 bp; volatilities to 40%; 3 days forward; 1 what-if trade');
  await expect(save({ name: 'MINE' })).rejects.toThrow('draft.name is "MINE"');
  await save({ days: 9 }, id);
  await service.call('scenarios.delete', { id });
  expect(await named('Mine')).toEqual([]);
  await save({});
  expect(await service.call('scenarios.restore', { id })).toMatchObject({ name: 'Mine (2)', days: 9 });
});

test('a saved scenario replaces the ready-made one of its name until it is deleted', async () => {
  const { id } = await save({ name: 'Crash' });
  expect(await named('Crash')).toMatchObject([{ id }]);
  await service.call('scenarios.delete', { id });
  expect(await named('Crash')).toMatchObject([{ id: null }]);
});

test.each([
  [{ shocks: [shock('spot', 'relative', -1)] }, 'draft.shocks[0].size is -1'],
  [{ shocks: [shock('correlation', 'level', 1.2)] }, 'draft.shocks[0].size is 1.2'],
  [{ shocks: [shock('rate', 'absolute', 0.01, 'AAA')] }, 'draft.shocks[0].names'],
  [{ days: 1.5 }, 'draft.days is 1.5'],
  [{ name: 'base' }, 'draft.name is "base"'],
])('%j is refused', async (changes, message) => {
  await expect(save({ name: 'Bad', ...changes })).rejects.toThrow(message);
});

test('a check finds an unknown name and a repair, and a comparison an unknown scenario', async () => {
  const source = await sourceFor(service, []);
  const draft = draftOf({
    name: 'New',
    shocks: [shock('correlation', 'level', 1, 'AAA'), shock('vol', 'absolute', 0.1, 'ZZZ')],
  });
  const { problems, warnings, repair } = await service.call('scenarios.check', {
    draft,
    calibrationId: source.calibrationId,
  });
  expect([problems, warnings.map(({ field }) => field), repair.changedPairs]).toEqual([
    [],
    ['draft.shocks[1].names'],
    3,
  ]);
  await expect(service.call('scenarios.compare', { source: { ...source, scenarios: ['Nope'] } })).rejects.toThrow(
    'no scenario "Nope"',
  );
});

test('a run reopens with the same figures after all of its inputs are edited or deleted', async () => {
  const fall = { name: 'Fall', shocks: [shock('spot', 'relative', -0.1)], days: 10 };
  const request = await sourceFor(service, [option(), shares('DIV', 40)], [fall]);
  const axes = { book: 1, spotMoves: [0.1], rows: [{ volMove: 0.05, days: 0 }] };
  const live = await service.call('scenarios.compare', { source: request });
  const grid = await service.call('scenarios.grid', { source: request, ...axes });
  const { id } = await service.call('runs.save', { name: 'Close', request });

  const [put] = await service.call('positions.list', { portfolioId: request.portfolioId });
  await service.call('positions.update', { id: put.id, terms: option({ strike: 120 }) });
  await save({ name: 'Fall' }, (await named('Fall'))[0].id);
  await service.call('portfolios.delete', { id: request.portfolioId });
  await service.call('calibrations.delete', { id: request.calibrationId });
  await service.close();
  const db = openDatabase(dataDir, FILES.migrations);
  db.exec('DELETE FROM results');
  expect(() => db.exec("UPDATE runs SET figures = '{}'")).toThrow('cannot change');
  db.close();
  service = openTestService(dataDir);

  const run = await service.call('runs.get', { id });
  expect(JSON.stringify(run.comparison)).toBe(JSON.stringify(live));
  expect(run).toMatchObject({ name: 'Close', engineVersion: ENGINE_VERSION, scenarios: ['Fall'] });
  expect(run.inputs.positions[0].terms.strike).toBe(100);
  expect(await service.call('scenarios.grid', { source: { runId: id }, ...axes })).toEqual(grid);
  await service.call('runs.delete', { id });
  expect(await service.call('runs.list', {})).toEqual([]);
  expect((await service.call('runs.restore', { id })).name).toBe('Close');
});
