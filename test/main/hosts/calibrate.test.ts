import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseJob } from '../../../src-engine/index.ts';
import { ROOT, runFrontfix, temporaryFolder } from '../../support/app.ts';
import { syntheticHistory } from '../../support/history.ts';
import { file, previewAll } from '../features/market/support.ts';

const FILES = {
  'closes.csv': syntheticHistory({ names: ['A', 'B'], days: 260 }),
  'yields.csv': 'Date,3 Mo,1 Yr,5 Yr\n2025-06-27,4.4,4,3.8\n2025-07-01,9,9,9',
  'paid.csv': 'Ticker,Ex-date,Amount\nb,2025-09-11,0.75\nB,2025-06-12,0.7\nC,2025-09-11,2',
  'open.csv': 'Date;Last;Close\n01/02/2025;1.234;1.234\n01/03/2025;1.250;1.250\n01/06/2025;1.240;1.240',
  'calls.csv': 'type,expiry,strike,bid,ask,quote date\ncall,07/03/2026,100,6.1,6.3,01/02/2026',
  'returns.csv': syntheticHistory({ names: ['A'], days: 260 }).replace(/,(?=\d)/g, ',-'),
  'quotes.csv': 'Date,Last,Close Price\n2025-01-06,1,4\n2025-01-07,2,5\n2025-01-08,3,6',
};
const folder = temporaryFolder();
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

async function calibrate(paths, ...options) {
  const run = await runFrontfix(['calibrate', ...paths, ...options]);
  return { ...run, ...(run.status === 0 && JSON.parse(run.stdout)) };
}
const own = (...names) => names.map((name) => join(folder, name));
const jobWith = (market) =>
  parseJob({
    contract: { payoff: 'basket', right: 'put', strike: 100, weights: market.assets.map(() => 1), expiry: 1 },
    market,
  });

test('files of several kinds, in any order, make one market that a job accepts', async () => {
  const { market, diagnostics, stderr } = await calibrate(own('paid.csv', 'yields.csv', 'closes.csv'));
  expect(diagnostics.files.map(({ kind }) => kind)).toEqual(['dividends', 'rates', 'history']);
  expect(diagnostics).toMatchObject({
    asOf: '2025-06-30',
    fits: [{ returns: 252 }, { date: '2025-06-27' }, { past: 1 }],
  });
  expect(market.assets.map(({ name, dividends }) => [name, dividends])).toEqual([
    ['A', undefined],
    ['B', [{ time: 0.2, amount: 0.75 }]],
  ]);
  expect(jobWith(market).market.rate.times).toEqual([92 / 365, 1, 1826 / 365]);
  expect(stderr).toContain('The dividends of C are left out');
});

test('what the files cannot tell is left out', async () => {
  expect(Object.keys((await calibrate(own('yields.csv'))).market)).toEqual(['rate']);
});

test('a question names the option that answers it', async () => {
  const asked = await calibrate(own('quotes.csv'));
  expect(asked).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('--close-column Last or --close-column "Close Price"'),
  });
  const { market } = await calibrate(own('quotes.csv'), '--close-column', 'close price', '--name', 'ZED');
  expect(market.assets).toMatchObject([{ name: 'ZED', spot: 6 }]);
});

test('all the questions come at once, a line for each', async () => {
  const flagsFor = async (name) => (await calibrate(own(name))).stderr.match(/(?<=Add )--[a-z-]+/g);
  expect(await flagsFor('open.csv')).toEqual(['--close-column', '--date-order', '--decimal']);
  expect(await flagsFor('calls.csv')).toEqual(['--date-order', '--name', '--exercise', '--spot', '--rate']);
  const { otherQuestions } = await previewAll([file(FILES['open.csv'])]);
  expect(otherQuestions.map(({ option }) => option)).toEqual(['dateOrder', 'decimal']);
});

test('a refusal is a few lines, and leads with its cause and place', async () => {
  const { status, stderr } = await calibrate(own('returns.csv'));
  const lines = stderr.trim().split('\n');
  expect([status, lines.length]).toEqual([1, 5]);
  expect(lines[0]).toMatch(/A in returns.csv does not look like daily prices.*Line 2/);
});

const MARKET_FILES = join(ROOT, '../shared/market-files');

describe.skipIf(!existsSync(MARKET_FILES))('real files', () => {
  test('each is known for its kind, and read without a bad row', async () => {
    const kinds = { hist: 'history', chain: 'chain', treasury: 'rates' };
    for (const name of readdirSync(MARKET_FILES).filter((each) => each.endsWith('.csv'))) {
      const read = await previewAll([file(readFileSync(join(MARKET_FILES, name)), 'download.csv')]);
      expect(read, name).toMatchObject({
        status: 'fitted',
        badRowCount: 0,
        files: [{ kind: kinds[name.split('_')[0]] }],
      });
    }
  });

  test('a chain replaces its name’s volatility, and keeps the history’s correlations', async () => {
    const history = join(folder, 'three.csv');
    writeFileSync(history, syntheticHistory({ names: ['A', 'NVDA'], end: '2025-01-06' }));
    const paths = [join(MARKET_FILES, 'chain_cboe_2025_NVDA.csv'), history];
    const { market } = await calibrate(paths, '--model', 'cev', '--rate', '4.3%');
    const [other, fitted] = jobWith(market).market.assets;
    expect([other.cev, market.rate, market.correlation.length]).toEqual([undefined, 0.043, 2]);
    expect(Math.abs(fitted.spot - 150)).toBeLessThan(1);
    expect(fitted.cev.beta).toBeLessThan(2);
  });
});
