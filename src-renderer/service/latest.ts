/** Keeps the answer to the newest question. Asking again cancels the older question, whose late answers are dropped. */
import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue';
import { messageOf } from './client.ts';

export interface Interim<Value> {
  /** What was on show when this question was asked. */
  previous: Value | undefined;
  /** Shows an early answer while the final one is being worked out. */
  show: (value: Value) => void;
  /** From 0 to 1. */
  report: (progress: number) => void;
}

export type Ask<Input, Value> = (input: Input, signal: AbortSignal, interim: Interim<Value>) => Promise<Value>;

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export function createLatest<Input, Value>(ask: Ask<Input, Value>, delayMs = 0) {
  /** A value is kept with the input that it answers, so that a stale one is still labelled truly. */
  const answer = shallowRef<{ input: Input; value: Value } | null>(null);
  const asked = shallowRef<Input | null>(null);
  const problem = ref<string | null>(null);
  const pending = ref(false);
  const progress = ref(0);
  const stale = computed(() => answer.value !== null && answer.value.input !== asked.value);
  let newest = new AbortController();

  function cancel() {
    newest.abort();
    pending.value = false;
  }

  async function run(input: Input) {
    cancel();
    newest = new AbortController();
    const { signal } = newest;
    const ifNewest = (update: () => unknown) => {
      if (!signal.aborted) update();
    };
    const show = (value: Value) => ifNewest(() => (answer.value = { input, value }));
    const report = (share: number) => ifNewest(() => (progress.value = share));
    [asked.value, problem.value, pending.value, progress.value] = [input, null, true, 0];
    try {
      if (delayMs > 0) await pause(delayMs);
      signal.throwIfAborted();
      show(await ask(input, signal, { previous: answer.value?.value, show, report }));
    } catch (error) {
      ifNewest(() => ([answer.value, problem.value] = [null, messageOf(error)]));
    }
    ifNewest(() => (pending.value = false));
  }

  function clear() {
    cancel();
    [answer.value, asked.value, problem.value] = [null, null, null];
  }

  return { answer, problem, pending, progress, stale, run, cancel, clear };
}

export type Latest<Input, Value> = ReturnType<typeof createLatest<Input, Value>>;

/** Asks whenever `input` changes, for as long as the caller lives. A null input asks nothing. */
export function useLatest<Input, Value>(input: () => Input | null, ask: Ask<Input, Value>, delayMs = 0) {
  const latest = createLatest(ask, delayMs);
  // By content, so that an equal input in a new object is not asked again, and a later edit cannot reach into it.
  watch(
    () => JSON.stringify(input()),
    (text) => (text === 'null' ? latest.clear() : void latest.run(JSON.parse(text) as Input)),
    { immediate: true },
  );
  onScopeDispose(latest.cancel);
  return latest;
}
