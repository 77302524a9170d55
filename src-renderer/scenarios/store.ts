/** The saved scenarios and runs, and which of them are on show. */
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { useMessages } from '../state/messages.ts';
import { useWorkspace } from '../state/workspace.ts';
import { call } from '../service/connection.ts';
import { createLatest } from '../service/latest.ts';
import type { RunSummary, Scenario, ScenarioDraft, ScenarioRequest, ScenarioSource } from '../service/types.ts';

export const MOST_COMPARED = 6;
export const BASE = 'Base';
/** Until the trader chooses, the first of the list are compared: saved ones, if there are any. */
const COMPARED_AT_FIRST = 2;

async function fetchLists(_: null, signal: AbortSignal) {
  const [scenarios, runs] = await Promise.all([
    call('scenarios.list', {}, { signal }),
    call('runs.list', {}, { signal }),
  ]);
  return { scenarios, runs };
}

export const useScenarios = defineStore('scenarios', () => {
  const [workspace, messages] = [useWorkspace(), useMessages()];
  const lists = createLatest(fetchLists);
  const refresh = () => lists.run(null);
  const all = computed(() => lists.answer.value?.value.scenarios ?? []);
  const runs = computed(() => lists.answer.value?.value.runs ?? []);

  const ticked = ref<string[] | null>(null);
  const chosen = computed(() => {
    const names = ticked.value;
    if (!names) return all.value.slice(0, COMPARED_AT_FIRST);
    return names.flatMap((name) => all.value.find((scenario) => scenario.name === name) ?? []);
  });
  const chosenNames = computed(() => chosen.value.map(({ name }) => name));

  const runId = ref<number | null>(null);
  const run = computed(() => runs.value.find(({ id }) => id === runId.value) ?? null);
  const request = computed((): ScenarioRequest | null => {
    const { portfolio, market } = workspace;
    if (!portfolio || !market || !lists.answer.value) return null;
    return { portfolioId: portfolio.id, ...market, scenarios: chosenNames.value };
  });

  function toggle(name: string) {
    const names = chosenNames.value;
    ticked.value = names.includes(name) ? names.filter((other) => other !== name) : [...names, name];
  }

  /** It joins the comparison if there is room, and keeps its place there if it is renamed. */
  async function save(draft: ScenarioDraft, replaced: Scenario | null) {
    const { name } = await call('scenarios.save', { draft, id: replaced?.id ?? undefined });
    const kept = ticked.value ? chosen.value : chosen.value.filter(({ id }) => id !== null);
    const names = kept.map((scenario) => (scenario.name === replaced?.name ? name : scenario.name));
    await refresh();
    ticked.value = [...new Set([...names, name])].slice(0, MOST_COMPARED);
    runId.value = null;
    messages.say(`Saved the scenario ${name}.`);
  }

  async function remove(kind: 'scenarios' | 'runs', id: number, name: string) {
    await call(`${kind}.delete`, { id });
    await refresh();
    messages.say(`Deleted ${name}.`, async () => {
      await call(`${kind}.restore`, { id });
      await refresh();
    });
  }

  return {
    all,
    runs,
    chosen,
    run,
    request,
    problem: lists.problem,
    source: computed((): ScenarioSource | null => (run.value ? { runId: run.value.id } : request.value)),
    /** The names of the source's books, the base first. */
    bookNames: computed(() => [BASE, ...(run.value?.scenarios ?? chosenNames.value)]),
    currency: computed(() => run.value?.currency ?? workspace.currency),
    refresh,
    toggle,
    save,
    remove,
    openRun: (opened: RunSummary | null) => (runId.value = opened?.id ?? null),
  };
});
