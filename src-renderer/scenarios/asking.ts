/** Questions about the scenarios on show, asked again whenever the book or one of the scenarios is edited. */
import { computed, ref } from 'vue';
import { useBook } from '../book/store.ts';
import { useLatest, type Ask } from '../service/latest.ts';
import type { ScenarioSource } from '../service/types.ts';
import { BASE, useScenarios } from './store.ts';

export function useScenarioAnswer<Input, Value>(
  input: (source: ScenarioSource) => Input | null,
  ask: Ask<Input, Value>,
) {
  const [scenarios, book] = [useScenarios(), useBook()];
  const { answer, ...state } = useLatest<{ asked: Input; edits: unknown }, Value>(
    () => {
      const asked = scenarios.source && input(scenarios.source);
      return asked && { asked, edits: [book.edits, scenarios.chosen] };
    },
    ({ asked }, signal, interim) => ask(asked, signal, interim),
  );
  return {
    ...state,
    answered: computed(() => answer.value !== null),
    value: computed(() => answer.value?.value),
    input: computed(() => answer.value?.input.asked),
  };
}

/** One of the books on show. It is remembered by name, and falls back on the base when that one is not there. */
export function useBookChoice() {
  const scenarios = useScenarios();
  const wanted = ref(BASE);
  const index = computed(() => Math.max(scenarios.bookNames.indexOf(wanted.value), 0));
  return {
    index,
    name: computed({ get: () => scenarios.bookNames[index.value], set: (name) => (wanted.value = name) }),
    options: computed(() => scenarios.bookNames.map((name) => ({ value: name, label: name }))),
  };
}
