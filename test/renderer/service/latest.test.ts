import { expect, test } from 'vitest';
import { effectScope, nextTick, ref } from 'vue';
import { createLatest, useLatest } from '../../../src-renderer/service/latest.ts';

/** A service that answers when the test says, and pays no heed to cancellation. */
function slowService() {
  const asked = [];
  const ask = (input, signal, interim) =>
    new Promise((resolve, reject) => asked.push({ input, signal, interim, resolve, reject }));
  return { asked, ask };
}

test('a slow earlier answer loses to a newer one, and so do its interim answers and progress', async () => {
  const { asked, ask } = slowService();
  const latest = createLatest(ask);
  const runs = [latest.run('monday'), latest.run('tuesday')];
  expect(asked.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  asked[1].resolve(2);
  await runs[1];
  asked[0].interim.show(0.9);
  asked[0].interim.report(0.5);
  asked[0].resolve(1);
  await runs[0];
  expect(latest.answer.value).toEqual({ input: 'tuesday', value: 2 });
  expect([latest.pending.value, latest.stale.value, latest.progress.value]).toEqual([false, false, 0]);
});

test('an earlier failure neither shows nor ends the wait for the newer answer', async () => {
  const { asked, ask } = slowService();
  const latest = createLatest(ask);
  const first = latest.run('monday');
  void latest.run('tuesday');
  asked[0].reject(new Error('refused'));
  await first;
  expect([latest.problem.value, latest.pending.value]).toEqual([null, true]);
});

test('the last answer is stale until the new one comes, and is dropped if that fails', async () => {
  const { asked, ask } = slowService();
  const latest = createLatest(ask);
  const first = latest.run('monday');
  asked[0].resolve(1);
  await first;
  const second = latest.run('tuesday');
  expect([latest.answer.value, latest.stale.value]).toEqual([{ input: 'monday', value: 1 }, true]);
  asked[1].reject(new Error('refused'));
  await second;
  expect([latest.answer.value, latest.problem.value]).toEqual([null, 'refused']);
});

test('an equal input is not asked again, and leaving the screen cancels', async () => {
  const { asked, ask } = slowService();
  const input = ref({ strike: 100 });
  const screen = effectScope();
  screen.run(() => useLatest(() => input.value, ask));
  for (const strike of [100, 105]) {
    input.value = { strike };
    await nextTick();
  }
  expect(asked.map((question) => question.input.strike)).toEqual([100, 105]);
  screen.stop();
  expect(asked[1].signal.aborted).toBe(true);
});
