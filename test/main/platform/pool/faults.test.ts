import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { value } from '../../../../src-engine/index.ts';
import { valueBook } from '../../../../src-main/features/book/valuation/book.ts';
import { jobOn } from '../../../../src-main/features/book/valuation/resolve.ts';
import { valueJobs } from '../../../../src-main/features/jobs/value-jobs.ts';
import { NamedMarket } from '../../../../src-main/features/market/calibrations/named-market.ts';
import { Sweep } from '../../../../src-main/features/risk/scenarios/sweep.ts';
import { Pool } from '../../../../src-main/platform/pool/pool.ts';
import { Valuer } from '../../../../src-main/platform/pool/valuer.ts';
import { DATE, option } from '../../../support/service.ts';

const REASONS = {
  EXIT: 'stopped unexpectedly (worker exited with code: 3)',
  THROW: 'stopped unexpectedly (a bug)',
  HOARD: 'ran out of memory',
  SPIN: 'made no progress for 1 s ',
  BLOCK: 'made no progress for 1 s ',
};
const names = ['SOUND', ...Object.keys(REASONS)];
const market = {
  rate: 0.05,
  assets: names.map((name) => ({ name, spot: 100, yield: 0, vol: 0.3, dividends: [] })),
  correlation: names.map((row) => names.map((column) => Number(row === column))),
};

const workerFile = join(import.meta.dirname, 'faulty-worker.js');
const pool = new Pool({ workerFile, workers: 2, patienceMs: 1000, heapMb: 64 });
afterAll(() => pool.close());

/** Each fault has thirty sound options before it and after it. */
function positionsWith(faults) {
  const sound = new Array(30).fill('SOUND');
  return [...faults.flatMap((fault) => [...sound, fault]), ...sound].map((name, id) => ({
    id,
    terms: option({ weights: { [name]: 1 }, strike: 80 + id / 4, exercise: 'european' }),
  }));
}

const nameOf = ({ terms }) => terms.legs[0].name;
const jobOf = (position) => jobOn(DATE, position.terms, new NamedMarket(market).select([nameOf(position)]));

test('in a book, a worker that exits, throws, runs out of memory, spins or blocks fails its own row only', async () => {
  const batches = vi.spyOn(pool, 'runBatch');
  const positions = positionsWith(Object.keys(REASONS));
  const { rows, totals } = await valueBook(new Valuer(pool), {
    positions,
    calibration: { asOf: DATE, market },
    date: DATE,
  });
  for (const { position, reason, figures } of rows) {
    if (nameOf(position) === 'SOUND') expect(figures.price).toBe(value(jobOf(position)).price);
    else expect(reason).toContain(REASONS[nameOf(position)]);
  }
  expect(totals.note).toBe('Leaves out 5 positions that could not be valued.');
  const isFaulty = ({ job }) => job.market.assets[0].name !== 'SOUND';
  expect(batches.mock.calls.some(([, inputs]) => inputs.findIndex(isFaulty) > 0)).toBe(true);
  batches.mockRestore();
});

test('a crash leaves one position out of a sweep', async () => {
  const sweep = new Sweep(new Valuer(pool));
  await sweep.open(positionsWith(['EXIT']), new NamedMarket(market), DATE);
  expect(sweep.included).toHaveLength(60);
  expect(sweep.leftOut).toMatchObject([{ position: { id: 30 }, reason: expect.stringContaining(REASONS.EXIT) }]);
});

test("a crash takes one place in the command line's array", async () => {
  const jobs = positionsWith(['THROW']).map(jobOf);
  const printed = (await valueJobs(pool, jobs, { margin: '' })).map((outcome) => JSON.parse(outcome.printed));
  expect(printed.map(({ price, error }) => price ?? error.code)).toEqual(
    jobs.map((job) => value(job).price).with(30, 'worker-failed'),
  );
});
