import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { effectScope, ref } from 'vue';
import { LAG_MS, REST_MS, useFollowing } from '../../../src-renderer/service/following.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

/** A slider over a service that answers when the test says, and pays no heed to cancellation. */
function slider() {
  const [at, asked, scope] = [ref(null), [], effectScope()];
  const ask = (input, signal, interim) =>
    new Promise((resolve, reject) => asked.push({ input, signal, interim, resolve, reject }));
  const following = scope.run(() => useFollowing(() => at.value, ask));
  async function drag(...places) {
    for (const place of places) {
      at.value = place;
      await pass(10);
    }
  }
  async function answer(index, value) {
    asked[index].resolve(value);
    await pass();
  }
  const questions = () => asked.map(({ input }) => input);
  return { ...following, shown: () => following.answer.value?.value, asked, scope, drag, answer, questions };
}

test('a drag asks one question at a time, skips the places passed meanwhile, and ends on the last', async () => {
  const { drag, answer, questions, shown, lagging, pending } = slider();
  await drag(1, 2, 3, 4);
  await answer(0, 'one');
  expect([questions(), shown(), lagging.value, pending.value]).toEqual([[1, 4], 'one', false, true]);
  await answer(1, 'four');
  await pass(1000);
  expect([questions(), shown(), lagging.value, pending.value]).toEqual([[1, 4], 'four', false, false]);
});

test('a slow question is given up once the slider rests, and its late answer is never shown', async () => {
  const { drag, answer, asked, questions, shown, lagging } = slider();
  await drag(1, 2);
  await pass(REST_MS);
  expect([questions(), asked[0].signal.aborted, lagging.value]).toEqual([[1, 2], true, true]);
  await answer(1, 'two');
  await answer(0, 'one');
  expect([shown(), lagging.value]).toEqual(['two', false]);
});

test('a slow answer that the slider has left behind is shown, and marked', async () => {
  const { drag, answer, shown, lagging } = slider();
  await drag(...Array.from({ length: LAG_MS / 10 + 2 }, (_, k) => k + 1));
  await answer(0, 'one');
  expect([shown(), lagging.value]).toEqual(['one', true]);
});

test('after a first answer, a move does not wait for the final one', async () => {
  const { drag, asked, questions } = slider();
  await drag(1);
  asked[0].interim.show('about one');
  await drag(2);
  expect([questions(), asked[0].signal.aborted]).toEqual([[1, 2], true]);
});

test('a failure does not hold up the next question, and a reset or leaving cancels it', async () => {
  const { drag, asked, questions, problem, scope } = slider();
  await drag(1, 2);
  asked[0].reject(new Error('Refused.'));
  await pass();
  expect([questions(), problem.value]).toEqual([[1, 2], null]);
  await drag(null, 3, 4);
  scope.stop();
  await pass(1000);
  expect(questions()).toEqual([1, 2, 3]);
  expect(asked.slice(1).map(({ signal }) => signal.aborted)).toEqual([true, true]);
});
