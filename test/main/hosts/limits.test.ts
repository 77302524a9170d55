/** What comes from outside is held to the limits of docs/limits.md, and can name no file. */
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { parseJob } from '../../../src-engine/index.ts';
import { ROOT, runFrontfix, temporaryFolder } from '../../support/app.ts';
import { syntheticHistory } from '../../support/history.ts';
import { DATE, openTestService, option, testDraft, testMarket } from '../../support/service.ts';

const MANUAL = readFileSync(join(ROOT, 'docs/limits.md'), 'utf8').split('\n');
const dataDir = temporaryFolder();
const service = openTestService(dataDir);
afterAll(() => service.close());

/** The figure in the manual's row that starts so. */
const documented = (row) =>
  Number(/\d[\d,]*/.exec(MANUAL.find((line) => line.startsWith(`| ${row}`)).split('|')[2])[0].replaceAll(',', ''));
const many = (count, entry) => Array.from({ length: count }, (_, i) => entry(i));

function job({ contract, market, asset }) {
  return {
    contract: { payoff: 'basket', right: 'put', strike: 100, weights: [1], expiry: 1, ...contract },
    market: { rate: 0.05, assets: [{ spot: 100, vol: 0.2, ...asset }], ...market },
  };
}
const times = (count) => many(count, (i) => (i + 1) / count);

describe('a job', () => {
  test.each([
    [
      'Assets in',
      'market.assets',
      (n) => ({
        contract: { weights: times(n) },
        market: { assets: many(n, () => ({ spot: 1, vol: 0.2 })), correlation: 0 },
      }),
    ],
    ['Knots of', 'market.rate.times', (n) => ({ market: { rate: { times: times(n), values: times(n) } } })],
    [
      'Dividends of',
      'market.assets[0].dividends',
      (n) => ({ asset: { dividends: times(n).map((time) => ({ time, amount: 0 })) } }),
    ],
    ['Bermudan', 'contract.exercise', (n) => ({ contract: { exercise: times(n) } })],
    [
      'Times or spots',
      'market.assets[0].localVol.times',
      (n) => ({ asset: { localVol: { times: times(n), spots: [1], values: many(n, () => [1]) } } }),
    ],
  ])('is accepted at the limit on %s… and refused past it', (row, field, changes) => {
    const limit = documented(row);
    expect(parseJob(job(changes(limit))).method).toBe('auto');
    expect(() => parseJob(job(changes(limit + 1)))).toThrow(
      `${field} is a list of ${limit + 1}: it must have at most ${limit} entries`,
    );
  });

  test('is refused by its field, however deeply that is nested', () => {
    const strike = JSON.parse('['.repeat(50_000) + ']'.repeat(50_000));
    expect(() => parseJob(job({ contract: { strike } }))).toThrow(
      /^contract\.strike is \[+…: it must be a finite number$/,
    );
  });
});

describe('a call', () => {
  const booking = (changes) => ['positions.add', { portfolioId: 1, terms: option(changes) }];
  const saving = (market) => ['calibrations.save', { draft: testDraft(market) }];
  const [asset] = testMarket().assets;

  test.each([
    ['Assets in', 'terms.legs', (n) => booking({ legs: many(n, (i) => ({ name: `N${i}`, weight: 1 })) })],
    ['Bermudan', 'terms.exercise', (n) => booking({ exercise: many(n, () => DATE) })],
    ['Names in', 'draft.market.assets', (n) => saving({ assets: many(n, (i) => ({ ...asset, name: `N${i}` })) })],
    ['Knots of', 'draft.market.rate', (n) => saving({ rate: many(n, () => ({ until: DATE, value: 0 })) })],
    [
      'Dividends of',
      'draft.market.assets[0].dividends',
      (n) => saving({ assets: [{ ...asset, dividends: many(n, () => ({ exDate: DATE, amount: 1 })) }] }),
    ],
    ['Files in', 'files', (n) => ['calibrations.preview', { files: many(n, () => ({ name: 'a', base64: '' })) }]],
  ])('is refused past the limit on %s…', async (row, field, call) => {
    const limit = documented(row);
    await expect(service.call(...call(limit + 1))).rejects.toThrow(
      `${field} is a list of ${limit + 1}: it must have at most ${limit} entries`,
    );
  });

  test('is refused a long name, which it quotes in part', async () => {
    const limit = documented('Characters');
    const create = (length) => service.call('portfolios.create', { name: 'x'.repeat(length), currency: 'USD' });
    expect((await create(limit)).name).toHaveLength(limit);
    await expect(create(1e6)).rejects.toThrow(
      new RegExp(`^name is "x{59}…: it must have at most ${limit} characters$`),
    );
  });

  test('cannot have a file read by naming it', async () => {
    const name = join(dataDir, 'closes.csv');
    writeFileSync(name, syntheticHistory({ names: ['A'] }));
    const file = { name, base64: '' };
    await expect(service.call('calibrations.preview', { files: [file] })).rejects.toThrow('is empty');
    await expect(service.call('imports.preview', { file, portfolio: 'P' })).rejects.toThrow('is empty');
    await expect(service.call('workspace.preview', { file })).rejects.toThrow('is empty');
    await expect(service.call('backups.restore', { id: '../frontfix' })).rejects.toThrow('There is no backup');
  });

  test('cannot have a file written by naming it', async () => {
    const input = { portfolioId: 1, format: 'csv', path: join(dataDir, 'a.csv') };
    await expect(service.call('imports.export', input)).rejects.toThrow('path is not a known field');
  });
});

describe('the command line', () => {
  test('refuses a large file by its size', async () => {
    const [file, limit] = [join(temporaryFolder(), 'jobs.json'), documented('A file of jobs')];
    writeFileSync(file, '');
    truncateSync(file, (limit + 1) * 1e6);
    const { status, stderr } = await runFrontfix(['value', file]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`holds ${limit + 1} MB, and the limit is ${limit} MB`),
    ]);
  });

  test('refuses too long an array before it values any of it', async () => {
    const limit = documented('Jobs in');
    expect(await runFrontfix(['value', '-'], { input: `[${'0,'.repeat(limit)}0]` })).toEqual({
      status: 1,
      stdout: '',
      stderr: `frontfix: standard input is a list of ${limit + 1}: it must have at most ${limit} jobs\n`,
    });
  });
});
