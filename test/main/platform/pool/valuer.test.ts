import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { isLong, parseJob, prepare, value, view } from '../../../../src-engine/index.ts';
import { Pool } from '../../../../src-main/platform/pool/pool.ts';
import { Valuer } from '../../../../src-main/platform/pool/valuer.ts';
import { FILES } from '../../../support/service.ts';

const pool = new Pool({ workerFile: FILES.worker, workers: 2 });
afterAll(() => pool.close());

function put(changes = {}) {
  return parseJob({
    contract: { payoff: 'basket', right: 'put', strike: 100, weights: [1], expiry: 0.5 },
    market: { rate: 0.05, assets: [{ spot: 100, vol: 0.25 }] },
    ...changes,
  });
}

function watchTasks() {
  const run = vi.spyOn(pool, 'run');
  onTestFinished(() => run.mockRestore());
  return () => run.mock.calls.map(([task]) => task);
}

test('a job split over one worker or two gives exactly the figures of a single thread', async () => {
  const job = put({ contract: { ...put().contract, exercise: [0.25] }, method: 'regression', accuracy: 'fast' });
  expect(isLong(job)).toBe(true);
  const single = new Pool({ workerFile: FILES.worker, workers: 1 });
  onTestFinished(() => single.close());
  const tasks = watchTasks();
  const expected = value(job);
  for (const each of [single, pool]) {
    const shares = [];
    const { elapsedMs, ...figures } = await new Valuer(each).value(job, { onProgress: (share) => shares.push(share) });
    expect(figures).toEqual(expected);
    expect(elapsedMs).toBeGreaterThan(0);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBeCloseTo(1, 12);
  }
  expect(tasks().filter((task) => task === 'runPart').length).toBeGreaterThan(1);
});

test("equal jobs are computed once, and their views reuse that job's solve", async () => {
  const tasks = watchTasks();
  const valuer = new Valuer(pool);
  const job = put({ outputs: ['greeks', 'boundary'] });
  const [first, second] = await Promise.all([valuer.value(job), valuer.value(structuredClone(job))]);
  expect(second).toBe(first);
  expect(await valuer.value(job)).toBe(first);
  expect(first).toMatchObject(value(job));
  expect(await valuer.view(job, { kind: 'time' })).toEqual(view(job, prepare(job), { kind: 'time' }));
  await valuer.view(job, { kind: 'moves' });
  await valuer.view(job, { kind: 'time' });
  expect(tasks()).toEqual(['valueWhole', 'view', 'view']);
});

test("a refusal keeps the engine's code and message", async () => {
  const job = put({
    contract: { ...put().contract, payoff: 'min', weights: [1, 1], exercise: [0.25] },
    method: 'integral',
    market: {
      rate: 0.05,
      correlation: 0,
      assets: [
        { spot: 100, vol: 0.2 },
        { spot: 100, vol: 0.2 },
      ],
    },
  });
  await expect(new Valuer(pool).value(job)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('integral'),
  });
});

test('a job has the same figures alone, and in any batch on any number of workers', async () => {
  const pair = { rate: 0.05, correlation: 0.3, assets: [0.2, 0.3].map((vol) => ({ spot: 50, vol })) };
  const jobs = Array.from({ length: 24 }, (_, k) =>
    put({
      contract: { ...put().contract, strike: 90 + k, weights: k % 12 === 5 ? [1, 1] : [1] },
      accuracy: 'fast',
      outputs: ['greeks'],
      ...(k % 12 === 5 && { market: pair }),
    }),
  );
  const single = new Pool({ workerFile: FILES.worker, workers: 1 });
  onTestFinished(() => single.close());
  const expected = jobs.map((job) => ({ ...value(job), elapsedMs: expect.any(Number) }));
  const inBulk = (valuer, list) => Promise.all(list.map((job) => valuer.value(job, { lane: 'bulk' })));
  expect(await inBulk(new Valuer(pool), jobs)).toEqual(expected);
  expect(await inBulk(new Valuer(single), jobs.toReversed())).toEqual(expected.toReversed());
});
