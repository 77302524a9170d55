/**
 * Keeps an answer up with a question that changes many times a second, as under a slider.
 *
 * One question is out at a time. What changes meanwhile is asked, as one question, once that has answered, so a drag
 * shows a stream of answers and leaves no queue. A slow question is given up only when the slider has come to rest.
 */
import { computed, onScopeDispose, ref, watch } from 'vue';
import { createLatest, type Ask } from './latest.ts';

/** A question that has not changed for this long is the one that is wanted. */
export const REST_MS = 150;
/** An answer that comes sooner than this has kept up: to mark the wait for it would only flicker. */
export const LAG_MS = 150;

/** A null input asks nothing. */
export function useFollowing<Input, Value>(input: () => Input | null, ask: Ask<Input, Value>) {
  const latest = createLatest(ask);
  const wanted = computed(() => JSON.stringify(input()));
  /** What is on show answers an earlier question, and has done so for long enough to be seen. */
  const lagging = ref(false);
  let asked = 'null';
  let isWaiting = false;
  let isOverdue = false;
  let rest: ReturnType<typeof setTimeout> | undefined;
  let lag: typeof rest;

  function stopTimers() {
    clearTimeout(rest);
    clearTimeout(lag);
  }

  function askNow() {
    stopTimers();
    [asked, isWaiting, isOverdue] = [wanted.value, wanted.value !== 'null', false];
    if (isWaiting) {
      lag = setTimeout(() => (lagging.value = isOverdue = true), LAG_MS);
      void latest.run(JSON.parse(asked) as Input);
    } else {
      latest.clear();
      lagging.value = false;
    }
  }

  function onChange() {
    clearTimeout(rest);
    if (!isWaiting || wanted.value === 'null') askNow();
    else if (wanted.value !== asked) rest = setTimeout(askNow, REST_MS);
  }

  function onAnswer() {
    if (latest.stale.value || (!latest.answer.value && !latest.problem.value)) return;
    stopTimers();
    isWaiting = false;
    lagging.value = isOverdue && wanted.value !== asked;
    if (wanted.value !== asked) askNow();
  }

  watch(wanted, onChange, { immediate: true });
  watch([latest.answer, latest.problem], onAnswer);
  onScopeDispose(() => {
    stopTimers();
    latest.cancel();
  });

  const { answer, problem, pending, progress } = latest;
  return { answer, problem, pending, progress, lagging };
}
