import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Batcher } from '../../../../src-main/platform/pool/batcher.ts';
import { Lanes } from '../../../../src-main/platform/pool/lanes.ts';
import { Pool } from '../../../../src-main/platform/pool/pool.ts';
import { SharedWork } from '../../../../src-main/platform/pool/shared-work.ts';

function trialPool(workers, limits = {}) {
  const pool = new Pool({ workerFile: join(import.meta.dirname, 'trial-worker.js'), workers, ...limits });
  onTestFinished(() => pool.close());
  return pool;
}

/** Resolves once the task has shown progress. `stop` cancels it, and resolves to its output or its error. */
function started(pool, task, lane) {
  const controller = new AbortController();
  return new Promise((resolve) => {
    const stop = () => (controller.abort(), outcome);
    const onProgress = (share) => share === 0.5 && resolve({ stop });
    const outcome = pool.run(task, {}, lane, { signal: controller.signal, onProgress }).catch((error) => error);
  });
}

test('a task that heeds a cancellation keeps its worker', async () => {
  const pool = trialPool(1);
  const { output: thread } = await (await started(pool, 'wait', 'long')).stop();
  expect((await pool.run('answer', {}, 'long')).output).toBe(thread);
});

test('a task that ignores a cancellation is ended, and its place is freed', async () => {
  const pool = trialPool(1);
  expect(await (await started(pool, 'hang', 'long')).stop()).toMatchObject({ code: 'cancelled' });
  expect((await pool.run('answer', {}, 'long')).output).toBeGreaterThan(0);
});

test('a crashed worker fails only its own task', async () => {
  const pool = trialPool(2);
  const bystander = await started(pool, 'wait', 'long');
  const [crashed, queued] = await Promise.allSettled([pool.run('crash', {}, 'long'), pool.run('answer', {}, 'long')]);
  expect(crashed.reason).toMatchObject({ code: 'worker-failed' });
  expect(queued.status).toBe('fulfilled');
  expect((await bystander.stop()).output).toBeGreaterThan(0);
});

test('a silent task that gets only a little of the processor is not taken for hung', async () => {
  const pool = trialPool(1, { patienceMs: 600 });
  expect((await pool.run('starved', { ms: 1500 }, 'quick')).output).toBeGreaterThan(0);
});

test('a task that keeps reporting the same progress may take longer than the patience', async () => {
  const pool = trialPool(1, { patienceMs: 300 });
  expect((await pool.run('plod', { ms: 900 }, 'quick')).output).toBeGreaterThan(0);
});

test.skipIf(process.platform === 'win32')('a sleep of the whole process does not count against a task', async () => {
  const child = spawn(process.execPath, [join(import.meta.dirname, 'sleeper.js')]);
  onTestFinished(() => child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  expect((await lines.next()).value).toBe('working');
  child.kill('SIGSTOP');
  await setTimeout(2500);
  child.kill('SIGCONT');
  expect((await lines.next()).value).toBe('done');
});

test('a worker that cannot load fails the task instead of leaving it to wait', async () => {
  const pool = trialPool(1, { workerFile: join(import.meta.dirname, 'no-such-worker.js') });
  for (let attempt = 0; attempt < 2; attempt++) {
    await expect(pool.run('answer', {}, 'quick')).rejects.toThrow('A worker could not start');
  }
});

test('an input that cannot be sent fails alone', async () => {
  const batcher = new Batcher(trialPool(1), 'answer');
  const outcomes = await Promise.allSettled([{}, {}, { unclonable: () => 0 }, {}].map((input) => batcher.run(input)));
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected', 'fulfilled']);
});

test('a batch is stopped when all who want it have cancelled', async () => {
  const batcher = new Batcher(trialPool(1), 'hang');
  const controller = new AbortController();
  const watch = { signal: controller.signal, onProgress: (share) => share === 0.5 && controller.abort() };
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => batcher.run({}, watch)));
  expect(outcomes.map(({ reason }) => reason.code)).toEqual(['cancelled', 'cancelled', 'cancelled']);
});

test('a valuation runs while a view and a long job hold every worker', async () => {
  const pool = trialPool(1);
  const slow = [await started(pool, 'wait', 'long'), await started(pool, 'wait', 'view')];
  expect((await pool.run('answer', {}, 'quick')).output).toBeGreaterThan(0);
  await Promise.all(slow.map(({ stop }) => stop()));
});

test('a free place goes to the most urgent lane, and a cancelled task leaves the queue', async () => {
  const lanes = new Lanes(3);
  const [leaveLong] = [await lanes.enter('long'), await lanes.enter('long'), await lanes.enter('quick')];
  const order = [];
  const controller = new AbortController();
  void lanes.enter('long').then(() => order.push('long'));
  const abandoned = lanes.enter('quick', controller.signal);
  const urgent = lanes.enter('quick').then(() => order.push('quick'));
  controller.abort();
  await expect(abandoned).rejects.toMatchObject({ code: 'cancelled' });
  leaveLong();
  await urgent;
  expect(order).toEqual(['quick']);
});

test('shared work goes on while one caller wants it, and stops when none does', async () => {
  const shared = new SharedWork(10, () => 1);
  const runs = [];
  const work = ({ signal }) => new Promise((finish) => runs.push({ signal, finish }));
  const [first, only] = [new AbortController(), new AbortController()];
  const calls = [shared.get('a', first, work), shared.get('a', {}, work), shared.get('b', only, work)];
  const outcomes = Promise.allSettled(calls);
  first.abort();
  only.abort();
  await expect.poll(() => runs[1].signal.aborted, { timeout: 60_000 }).toBe(true);
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([false, true]);
  runs[0].finish({ price: 1 });
  expect((await outcomes).map(({ value, reason }) => value ?? reason.code)).toEqual([
    'cancelled',
    { price: 1 },
    'cancelled',
  ]);
});

test('the cache of shared work is bounded', async () => {
  const shared = new SharedWork(2, () => 1);
  const computed = [];
  for (const key of ['a', 'a', 'b', 'c', 'c', 'a']) await shared.get(key, {}, async () => ({ at: computed.push(key) }));
  expect(computed).toEqual(['a', 'b', 'c', 'a']);
});
