<script setup lang="ts">
/** The P&L from one case to another, by cause. Either may be a book on show or one of a saved run. */
import { computed, ref } from 'vue';
import { decimalsFor, percent, signed } from '../../src-main/common/numbers.ts';
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import SelectField from '../components/SelectField.vue';
import { call } from '../service/connection.ts';
import type { Explained, Explanation, InputOf, ScenarioSource } from '../service/types.ts';
import { useScenarioAnswer } from './asking.ts';
import FigureFindings from './FigureFindings.vue';
import { isNoise, profitText } from './lines.ts';
import { causesIn, waterfallPicture } from './pictures/waterfall.ts';
import PositionTable from './PositionTable.vue';
import { BASE, useScenarios } from './store.ts';

const MOST_DECIMALS = 2;
const scenarios = useScenarios();

function booksOf(source: ScenarioSource, names: string[], currency: string, prefix: string) {
  const owner = 'runId' in source ? source.runId : 'live';
  return names.map((name, book) => ({
    value: `${owner} ${name}`,
    label: prefix + name,
    currency,
    choice: { source, book },
  }));
}

const cases = computed(() => [
  ...(scenarios.source ? booksOf(scenarios.source, scenarios.bookNames, scenarios.currency, '') : []),
  ...scenarios.runs
    .filter((run) => run !== scenarios.run)
    .flatMap((run) => booksOf({ runId: run.id }, [BASE, ...run.scenarios], run.currency, `${run.name}: `)),
]);

function useCase(byDefault: number) {
  const wanted = ref('');
  const chosen = computed(
    () => cases.value.find(({ value }) => value === wanted.value) ?? cases.value.at(byDefault) ?? cases.value[0],
  );
  return { wanted, chosen };
}
const { wanted: wantedFrom, chosen: from } = useCase(0);
const { wanted: wantedTo, chosen: to } = useCase(1);

const {
  value: explanation,
  problem,
  pending,
  progress,
} = useScenarioAnswer<InputOf<'scenarios.explain'>, Explanation>(
  () => ({ from: from.value.choice, to: to.value.choice }),
  (input, signal, { report }) =>
    call('scenarios.explain', input, { signal, onEvent: (event) => report(event.progress) }),
);

const decimals = computed(() => {
  const whole = explanation.value;
  return Math.min(decimalsFor(whole ? causesIn(whole).map(({ key }) => whole.causes[key]) : [], 4), MOST_DECIMALS);
});
const picture = computed(() =>
  explanation.value ? waterfallPicture(explanation.value, from.value.currency, decimals.value, palette.value) : null,
);
const columns = computed(() => {
  const whole = explanation.value;
  if (!whole) return [];
  const column = (label: string, explanation: string, text: (row: Explained) => string) => ({
    label,
    explanation,
    unit: from.value.currency,
    text,
    total: text(whole),
  });
  return [
    ...causesIn(whole).map((cause) =>
      column(cause.label, cause.explanation, ({ causes }) => signed(causes[cause.key], decimals.value)),
    ),
    column('P&L', 'By full revaluation.', (row) => profitText(row, decimals.value)),
  ];
});
</script>

<template>
  <div class="row controls">
    <SelectField
      label="From"
      inline
      :options="cases"
      :model-value="from.value"
      @update:model-value="wantedFrom = $event"
    />
    <SelectField label="To" inline :options="cases" :model-value="to.value" @update:model-value="wantedTo = $event" />
    <progress v-if="pending" :value="progress" aria-label="Explaining" />
    <p v-else-if="explanation && explanation.pnl !== 0 && !isNoise(explanation)" class="hint push">
      Unexplained: {{ percent(Math.abs(explanation.causes.unexplained / explanation.pnl), 2) }} of the P&amp;L
    </p>
  </div>
  <FigureFindings v-if="explanation" :notices="explanation.notices" :left-out="explanation.leftOut" />
  <ChartPanel
    title="P&L by cause"
    explanation="The Greeks of the first case, times the moves to the second. Higher order is from how the Greeks changed on the way."
    :picture
    :pending
    :problem
  />
  <PositionTable
    v-if="explanation"
    :class="{ unsettled: pending }"
    label="Causes by position"
    :rows="explanation.rows"
    :columns
    :size-of="({ pnl }) => Math.abs(pnl)"
  />
</template>

<style scoped>
.controls.row {
  --select-width: 300px;
  gap: 16px;
}
</style>
