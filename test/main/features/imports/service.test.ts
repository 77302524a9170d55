import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, expect, test } from 'vitest';
import { temporaryFolder } from '../../../support/app.ts';
import { DATE, openTestService, option, testDraft, testMarket } from '../../../support/service.ts';
import { brief, fileOf, linesOf, sample, sampleText } from './support.ts';

const dataDir = temporaryFolder();
const service = openTestService(dataDir);
afterAll(() => service.close());

const commit = (portfolio, file, more) => service.call('imports.commit', { portfolio, file, ...more });
const preview = (portfolio, file, more) => service.call('imports.preview', { portfolio, file, ...more });
const named = async (name) => (await service.call('app.state', {})).portfolios.find((each) => each.name === name);
const positionsOf = async (name) => service.call('positions.list', { portfolioId: (await named(name)).id });
const held = async (name) => (await positionsOf(name)).map(brief);

test('a preview stores nothing, leaves out other currencies, and spells names as the calibration does', async () => {
  const assets = testMarket().assets.map((asset, i) => ({ ...asset, name: ['oak', 'BRK-B', '^GSPC'][i] }));
  const { id: calibrationId } = await service.call('calibrations.save', { draft: testDraft({ assets }) });
  const plan = await preview('Unmade', sample('ib-activity'), { calibrationId });
  expect(plan.rows.map((row) => brief(row).split(' ')[1])).toEqual(['oak', 'BRK-B', 'oak', 'BRK-B', '^GSPC', 'OAK1']);
  expect(plan.missingNames).toEqual(['OAK1']);
  expect(plan.leftOut.find(({ line }) => line === 13).reason).toBe('It is in EUR, and the portfolio is in USD.');
  expect((await preview('Unmade', sample('ib-activity'), { currency: 'EUR' })).rows.map(brief)).toEqual(['30 ELM']);
  expect(await named('Unmade')).toBeUndefined();
});

test('the same file is not booked twice unless that is asked for', async () => {
  const { added } = await commit('Twice', sample('symbols'));
  const once = await held('Twice');
  const renamed = fileOf(sampleText('symbols'), 'copy.txt');
  await expect(commit('twice', renamed)).rejects.toThrow(/already has 4 positions/);
  expect(await commit('Twice', renamed, { onOverlap: 'skip' })).toMatchObject({
    importId: null,
    added: 0,
    skipped: added,
  });
  expect(await commit('Twice', renamed, { onOverlap: 'replace' })).toMatchObject({ added, removed: added });
  expect(await held('Twice')).toEqual(once);
  await commit('Twice', renamed, { onOverlap: 'add' });
  expect(await held('Twice')).toEqual([...once, ...once]);
});

test('a later statement replaces its own account, closed positions too, and is undone whole', async () => {
  const { portfolio, importId: first } = await commit('Later', sample('schwab-2020'));
  await service.call('positions.add', { portfolioId: portfolio.id, terms: option() });
  const before = await positionsOf('Later');
  const { overlap } = await preview('Later', sample('schwab-2025'));
  expect(overlap.positions.map(brief)).toEqual(['1200 OAK', '-3 OAK 2027-12-17 55 call american 100']);
  expect(overlap.newRows).toBe(2);

  const { importId } = await commit('Later', sample('schwab-2025'), { onOverlap: 'replace' });
  const accounts = (await positionsOf('Later')).map(({ account }) => account);
  expect(accounts).toEqual([...Array(2).fill('Roth IRA XXXX-0222'), undefined, ...Array(3).fill('Individual ...111')]);
  await expect(service.call('imports.undo', { id: first })).rejects.toThrow(/schwab-2025.csv was imported later/);
  expect(await service.call('imports.undo', { id: importId })).toMatchObject({ removed: 3, restored: 2 });
  expect(await positionsOf('Later')).toEqual(before);
  await expect(service.call('imports.undo', { id: importId })).rejects.toThrow(/may have been undone/);
});

test('another account may hold the same contracts, but a file of no known account from the same broker is asked about', async () => {
  await commit('Accounts', sample('ib-portfolio'));
  expect((await preview('Accounts', sample('tastytrade'))).overlap).toBeNull();
  expect((await preview('Accounts', sample('ib-flex'))).overlap.positions).toHaveLength(3);
});

test('accounts can be chosen, and one that is down to cash is emptied', async () => {
  await expect(preview('Chosen', sample('fidelity'), { accounts: ['Z9'] })).rejects.toThrow(/Z00000444 and Z00000555/);
  expect(linesOf(await preview('Chosen', sample('fidelity'), { accounts: ['Z00000444'] }), 'unsupported')).toEqual([]);
  await commit('Chosen', sample('fidelity'), { accounts: ['z00000444'] });
  expect(await held('Chosen')).toHaveLength(2);
  const cashOnly = sampleText('fidelity').split('\n').slice(0, 2).join('\n');
  const unreadable = fileOf(`${cashOnly}\nZ00000444,Individual,OAK,OAK CORP,lots`);
  await expect(commit('Chosen', unreadable, { onOverlap: 'replace' })).rejects.toThrow(
    /no position that can be booked/,
  );
  await commit('Chosen', fileOf(cashOnly), { onOverlap: 'replace' });
  expect(await held('Chosen')).toEqual([]);
});

test('a failure part of the way through leaves nothing behind', async () => {
  const db = new Sqlite(join(dataDir, 'frontfix.db'));
  db.exec(
    "CREATE TRIGGER fails BEFORE INSERT ON positions WHEN NEW.terms LIKE '%ELM%' BEGIN SELECT RAISE(ABORT, 'no room'); END",
  );
  await expect(commit('Halfway', sample('symbols'))).rejects.toThrow(/no room/);
  db.exec('DROP TRIGGER fails');
  db.close();
  expect(await named('Halfway')).toBeUndefined();
});

test('an export makes the same portfolio again, and is asked about in its own', async () => {
  const { portfolio } = await commit('A/B', sample('template'));
  await commit('A/B', sample('fidelity'), { onOverlap: 'add' });
  const file = await service.call('imports.export', { portfolioId: portfolio.id, format: 'xlsx' });
  expect(file.name).toBe('A_B.xlsx');
  await commit('Copy', file);
  const contents = async (name) => (await positionsOf(name)).map(({ terms, account }) => ({ terms, account }));
  expect(await contents('Copy')).toEqual(await contents('A/B'));
  expect((await preview('A/B', file)).overlap).toMatchObject({ positions: { length: 7 }, newRows: 0 });
  await commit('Copy', sample('ib-flex'), { onOverlap: 'replace-all' });
  expect(await held('Copy')).toHaveLength(3);
});

test('a name without market data stays in the book, and is valued once it is respelt', async () => {
  const { portfolio } = await commit('Missing', fileOf('AAA,10\nAAA.X,5'));
  const { id: calibrationId } = await service.call('calibrations.save', { draft: testDraft() });
  const value = () => service.call('book.value', { portfolioId: portfolio.id, calibrationId, valuationDate: DATE });
  const { rows } = await value();
  expect(rows).toMatchObject([{ state: 'valued' }, { state: 'failed', reason: expect.stringContaining('AAA.X') }]);
  const change = { id: rows[1].position.id, terms: { ...rows[1].position.terms, name: 'AAA' } };
  await expect(service.call('positions.updateAll', { changes: [change, { ...change, id: 1e6 }] })).rejects.toThrow();
  expect((await value()).totals.value).toBe(1000);
  await service.call('positions.updateAll', { changes: [change] });
  expect((await value()).totals.value).toBe(1500);
});
