<script setup lang="ts">
/** Everything that is shown of the chosen scenarios, or of the open run. */
import { computed, ref } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import SelectField from '../components/SelectField.vue';
import TabStrip from '../components/TabStrip.vue';
import { call } from '../service/connection.ts';
import type { InputOf, ScenarioComparison } from '../service/types.ts';
import { useScenarioAnswer } from './asking.ts';
import BoundariesTab from './BoundariesTab.vue';
import BreakdownTab from './BreakdownTab.vue';
import ExplainTab from './ExplainTab.vue';
import FigureFindings from './FigureFindings.vue';
import GridTab from './GridTab.vue';
import NothingValued from './NothingValued.vue';
import { BASE, useScenarios } from './store.ts';
import SummaryTab from './SummaryTab.vue';
import { preferredTab as tab, TABS } from './tabs.ts';
import ValueAtRiskTab from './ValueAtRiskTab.vue';

const scenarios = useScenarios();
const currency = computed(() => scenarios.currency);

const {
  value: comparison,
  problem,
  pending,
  progress,
} = useScenarioAnswer<InputOf<'scenarios.compare'>, ScenarioComparison>(
  (source) => ({ source }),
  (input, signal, { report }) =>
    call('scenarios.compare', input, { signal, onEvent: (event) => report(event.progress) }),
);
const books = computed(() => comparison.value?.books ?? []);
const leftOut = computed(() => {
  const rows = books.value.flatMap((book) => book.rows.filter((row) => row.state !== 'valued'));
  return [...new Map(rows.map((row) => [row.position.id, row])).values()];
});

const isEmpty = computed(
  () => !pending.value && leftOut.value.length > 0 && books.value.every(({ totals }) => totals.included === 0),
);

const referenceName = ref(BASE);
const references = computed(() => books.value.map(({ scenario: { name } }) => ({ value: name, label: name })));
const reference = computed(() =>
  Math.max(
    references.value.findIndex(({ value }) => value === referenceName.value),
    0,
  ),
);
</script>

<template>
  <TabStrip v-model="tab" class="fill" label="Views of the scenarios" :tabs="TABS">
    <template v-if="isEmpty">
      <FigureFindings :notices="[]" :left-out />
      <NothingValued />
    </template>
    <GridTab v-else-if="tab === 'vol' || tab === 'days'" :rows-by="tab" :currency />
    <ExplainTab v-else-if="tab === 'explain'" />
    <ValueAtRiskTab v-else-if="tab === 'risk'" :currency />
    <EmptyState v-else-if="problem" class="panel" title="The scenarios could not be valued" :advice="problem" />
    <EmptyState v-else-if="!comparison" class="panel" title="Valuing…">
      <progress :value="progress" aria-label="Valuation" />
    </EmptyState>
    <template v-else>
      <div v-if="tab !== 'boundaries' || pending" class="row">
        <SelectField
          v-if="tab !== 'boundaries'"
          label="Changes from"
          inline
          :options="references"
          :model-value="references[reference].value"
          @update:model-value="referenceName = $event"
        />
        <template v-if="pending">
          <span class="badge tone-warning">Stale</span>
          <progress :value="progress" aria-label="Valuation" />
        </template>
        <p v-else class="hint">
          {{
            books.length > 1
              ? 'Each case is a full revaluation. A P&L within its numerical error is shown as ≈ 0.'
              : 'Tick scenarios on the left to compare them.'
          }}
        </p>
      </div>
      <FigureFindings :notices="comparison.notices" :left-out />
      <div class="stack fill" :class="{ unsettled: pending }">
        <SummaryTab v-if="tab === 'summary'" :books :reference :currency />
        <BoundariesTab v-else-if="tab === 'boundaries'" :books :currency />
        <BreakdownTab v-else :by="tab" :books :reference :currency />
      </div>
    </template>
  </TabStrip>
</template>
