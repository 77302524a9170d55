import { afterAll, describe, expect, test } from 'vitest';
import { monthEndExpiry, monthlyExpiry, weeklyExpiry } from '../../../../src-main/features/imports/expiries.ts';
import { isEuropean, underlyingOf } from '../../../../src-main/features/market/symbols/names.ts';
import { temporaryFolder } from '../../../support/app.ts';
import { openTestService } from '../../../support/service.ts';
import { brief, fileOf, linesOf, read, sample, sampleText } from './support.ts';

const service = openTestService(temporaryFolder());
afterAll(() => service.close());

const readLines = (...lines) => read(lines.join('\n'));
const strikesIn = async (...lines) => (await readLines(...lines)).holdings.map(({ terms }) => terms.strike);
const notesOf = ({ holdings }) => holdings.map(({ notes }) => notes.join(' '));
const preview = (file, more) => service.call('imports.preview', { portfolio: 'Unmade', file, ...more });

describe('an unpadded strike', () => {
  test('is read as the row’s name or strike gives it', async () => {
    const statement = await read(sampleText('futu-symbols'));
    expect(statement.holdings.map(brief)).toEqual([
      '-3 OAK 2027-12-17 55 call american 100',
      '4 ELM 2027-12-17 5.5 put american 100',
      '300 OAK',
    ]);
    expect(notesOf(statement)).toEqual(['', '', '']);
    const rows = ['OAK271217C5500,1,5500', 'ELM271217C5500,1,5.5'];
    expect(await strikesIn('Symbol,Qty,Strike', ...rows)).toEqual([5500, 5.5]);
  });

  test('or as the other symbols show', async () => {
    const header = '代码,名称,持有数量';
    expect(await strikesIn(header, 'FIR271217P360000,杉,-2', 'ELM271217P5500,榆,1')).toEqual([360, 5.5]);
    expect(await strikesIn('OAK271217C55,1', 'FIR271217C5500,1')).toEqual([55, 5500]);
    expect(await strikesIn('NDX271217C21000,1', '-FIR271217C5500,1', 'FIR271217C620,1')).toEqual([21000, 5500, 620]);
  });

  test('may follow its market', async () => {
    const { holdings } = await readLines('Symbol,Qty', 'US.Z271217C105000,1', 'US.OAKS,3');
    expect(holdings.map(brief)).toEqual(['1 Z 2027-12-17 105 call american 100', '3 OAKS']);
  });

  test('and is never guessed', async () => {
    const { holdings, leftOut } = await readLines('OAK271217C55000,1', 'ELM271217P5500,1');
    expect(holdings).toEqual([]);
    expect(leftOut.map(({ reason }) => /at (\S+) or at ([\d.]+)/.exec(reason).slice(1))).toEqual([
      ['55000', '55'],
      ['5500', '5.5'],
    ]);
    expect(await strikesIn('OAK271217C55,1', 'ELM271217C55000,1')).toEqual([55]);
    expect(await strikesIn('DAX271217C45000,1', 'OSX271217C60000,1', 'Z271217C5500,1')).toEqual([]);
  });
});

test('a description that contradicts the symbol makes a bad row, and one of an option is never shares', async () => {
  const statement = await readLines(
    'Symbol,Description,Qty',
    'OAK271217C00055000,OAK 17DEC27 50 C,1',
    '-OAK271217C55,PUT (OAK) OAK CORP DEC 17 27 $55 (100 SHS),1',
    'OAK 12/17/2027 55.00 C,CALL OAK CORP $55 EXP 11/19/27,1',
    'OAK,CALL OAK CORP $55 EXP 12/17/27,1',
    'OAK271217C00055000,ELM 17DEC27 55 C,1',
  );
  expect(linesOf(statement, 'bad')).toEqual([2, 3, 4]);
  expect(statement.holdings.map(brief)).toEqual(Array(2).fill('1 OAK 2027-12-17 55 call american 100'));
  expect(notesOf(statement)).toEqual(['', expect.stringContaining('ELM')]);
});

test('shares whose value is that of contracts get a note', async () => {
  const statement = await readLines('Symbol,Qty,Price,Value', 'OAK,2,1.50,300', 'ELM,2,1.50,3');
  expect(notesOf(statement)).toEqual([expect.stringMatching(/multiplier of 100/), '']);
});

describe('"all accounts"', () => {
  const commit = (portfolio, file, more) => service.call('imports.commit', { portfolio, file, ...more });

  test('names no account, so the next import asks', async () => {
    expect((await read(sampleText('tos-all-accounts'))).accounts).toEqual([]);
    await commit('All', sample('tos-all-accounts'));
    await expect(commit('All', sample('tos-one-account'))).rejects.toThrow(/already has 2 positions/);
    const replaced = await commit('All', sample('tos-one-account'), { onOverlap: 'replace' });
    expect(replaced).toMatchObject({ added: 2, removed: 2 });
  });

  test('is known in a book that has it stored', async () => {
    const { portfolio } = await commit('Stored', fileOf('Kind,Name,Quantity,Account\nshares,OAK,300,<TOTAL>'));
    expect(await service.call('positions.list', { portfolioId: portfolio.id })).toMatchObject([{ account: '<TOTAL>' }]);
    await expect(commit('Stored', sample('tos-one-account'))).rejects.toThrow(/already has 1 position/);
    const skipped = await commit('Stored', sample('tos-one-account'), { onOverlap: 'skip' });
    expect(skipped).toMatchObject({ added: 1, skipped: 1 });
  });

  test('is what a consolidated statement holds', async () => {
    const included = 'U0000001 (Custom Consolidated)\nAccount Information,Data,Accounts Included,"U0000001, U0000002"';
    expect((await read(sampleText('ib-activity').replace('U0000001', included))).accounts).toEqual([]);
  });
});

test('a row in another currency is left out, however the file shows it', async () => {
  const lists = ['Symbol,Qty,Price\nOAK,100,$52\nELM,200,€20', 'Symbol,Qty\nOAK,100\nODAX 17DEC27 20000 C,1'];
  for (const file of [sample('local-ccy'), ...lists.map((text) => fileOf(text))]) {
    const { rows, leftOut, currency } = await preview(file);
    expect([currency, ...rows.map(brief)]).toEqual(['USD', '100 OAK']);
    expect(leftOut).toMatchObject([{ kind: 'unsupported', reason: expect.stringContaining('in EUR') }]);
  }
  expect(notesOf(await readLines('ELM.DE,5', 'BRK.B,5'))).toEqual([expect.stringMatching(/currency/), '']);
});

test('an option that may be on futures is never silently on a share', async () => {
  const statement = await read(sampleText('futures-in-a-list'));
  expect(notesOf(statement)).toEqual([expect.stringMatching(/CL futures, with a multiplier of 1,000/)]);
  expect(statement.leftOut).toMatchObject([
    { line: 3, kind: 'unsupported', reason: expect.stringMatching(/ES futures/) },
  ]);
  const told = await readLines(
    'Symbol,Qty,Price,Value',
    ...['CL 17MAR27 70 P,2,1.50,3000', 'ZN 19MAR27 110 P,1', 'CLH7 17FEB27 70 P,1', 'ESZ7,1'],
    ...['CL 19MAR27 70 P,2,1.50,300', 'CL    270319P00070000,2', 'CLX,5'],
  );
  expect(linesOf(told, 'unsupported')).toEqual([2, 3, 4, 5]);
  expect(notesOf(told)).toEqual(['', '', '']);
});

test('an index option has the terms of its root', async () => {
  expect((await read(sampleText('us-index-roots'))).holdings.map(brief)).toEqual([
    '-1 CBTX 2027-12-17 2000 put european 100',
    '-1 HGX 2027-12-17 600 put european 100',
    '-1 NANOS 2027-12-17 600 put european 1',
  ]);
  const { holdings } = await readLines('DAX 17DEC27 20000 C,1', 'OESX 17DEC27 5000 P,1', 'DAX 17DEC27 45 C,1');
  expect(holdings.map((holding) => [brief(holding), holding.currency])).toEqual([
    ['1 DAX 2027-12-17 20000 call european 5', 'EUR'],
    ['1 ESTX50 2027-12-17 5000 put european 10', 'EUR'],
    ['1 DAX 2027-12-17 45 call american 100', undefined],
  ]);
  expect([underlyingOf('CBTXW'), isEuropean('CBTXW', 'CBTX', true)]).toEqual(['CBTX', true]);
});

test('a monthly that a holiday moves to the Thursday settles at the open', async () => {
  expect(notesOf(await read(sampleText('holiday-expiry')))).toEqual([expect.stringMatching(/at the open/)]);
  expect(notesOf(await readLines('SPXW270617P06000000,1', 'SPX 15JUL27 6000 P,1'))).toEqual(['', '']);
});

test('expiries keep off the exchanges’ holidays', () => {
  const monthlies = ['2008-03-20', '2014-04-17', '2019-04-18', '2021-06-18', '2022-04-14', '2025-04-17', '2026-06-18'];
  expect(monthlies.map(monthlyExpiry)).toEqual(monthlies);
  const weeklies = ['2015-04-01', '2015-07-01', '2016-01-01'].map((month) => weeklyExpiry(month, 1));
  expect(weeklies).toEqual(['2015-04-02', '2015-07-02', '2015-12-31']);
  expect(weeklyExpiry('2015-03-01', 5)).toBeUndefined();
  const monthEnds = ['2013-03-28', '2015-03-31', '2021-05-28', '2021-12-31'];
  expect(monthEnds.map(monthEndExpiry)).toEqual(monthEnds);
});
