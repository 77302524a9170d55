<script setup lang="ts">
/** One option's boundary under each scenario, overlaid, and how far from it each scenario leaves the market. */
import { computed, ref } from 'vue';
import { captionOf } from '../../src-main/common/dates.ts';
import { signedPercent, significant } from '../../src-main/common/numbers.ts';
import { titleOf } from '../book/lines.ts';
import { levelNameOf } from '../boundary/edges.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import EmptyState from '../components/EmptyState.vue';
import SelectField from '../components/SelectField.vue';
import { call } from '../service/connection.ts';
import type { InputOf, OptionSummary, ScenarioBook, ScenarioBoundary } from '../service/types.ts';
import { palette } from '../state/theme.ts';
import { useScenarioAnswer } from './asking.ts';
import CaseName from './CaseName.vue';
import { gathered, stateOf } from './lines.ts';
import { boundariesPicture } from './pictures/boundaries.ts';
import { detailOf } from './terms-text.ts';

const { books, currency } = defineProps<{ books: ScenarioBook[]; currency: string }>();

const options = computed(() =>
  [...gathered(books, ({ id }) => id).values()].flatMap(({ position, rows }) => {
    const { id, terms } = position;
    if (terms.kind === 'shares' || terms.exercise === 'european') return [];
    return {
      value: id,
      label: terms.label ? `${titleOf(position)}: ${detailOf(position)}` : detailOf(position),
      terms,
      rows,
    };
  }),
);
const wanted = ref<number | null>(null);
const option = computed(() => options.value.find(({ value }) => value === wanted.value) ?? options.value.at(0));

const {
  value: boundaries,
  problem,
  stale,
  pending,
} = useScenarioAnswer<InputOf<'scenarios.boundaries'>, ScenarioBoundary[]>(
  (source) => (option.value ? { source, positionId: option.value.value } : null),
  (input, signal, { show }) => call('scenarios.boundaries', input, { signal, onEvent: show }),
);
const picture = computed(() => {
  if (!boundaries.value || !option.value) return null;
  const names = books.map(({ scenario }) => scenario.name);
  return boundariesPicture(boundaries.value, names, `${levelNameOf(option.value.terms)} (${currency})`, palette.value);
});
const held = computed(() =>
  books.flatMap(({ scenario }, i) => option.value?.rows[i].map((row) => ({ name: scenario.name, row })) ?? []),
);
const edgeOf = ({ trigger, outlook }: OptionSummary) => trigger ?? outlook?.next;
const whenOf = ({ trigger, outlook }: OptionSummary) => (trigger ? 'That day' : (captionOf(outlook) ?? ''));
</script>

<template>
  <EmptyState
    v-if="!option"
    class="panel"
    title="No boundary"
    advice="No option here can be exercised early. Book an American or a Bermudan one to see its boundary move."
  />
  <template v-else>
    <div class="row">
      <SelectField
        class="option"
        label="Option"
        inline
        :options
        :model-value="option.value"
        @update:model-value="wanted = $event"
      />
      <progress v-if="pending" aria-label="Drawing" />
    </div>
    <ChartPanel
      title="The exercise boundary in each case"
      explanation="A put is exercised once the level falls to its line, and a call once it rises to it. Each dot is where a case leaves the level."
      :picture
      :pending="stale"
      :problem
    />
    <div class="panel scroll distances" role="region" aria-label="Distance to exercise" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">On its day</th>
            <th v-for="{ name } in held" :key="name" scope="col"><CaseName :name /></th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">
              Level <span class="hint">{{ currency }}</span>
            </th>
            <td v-for="{ name, row } in held" :key="name">{{ significant(row.option?.level, 5) }}</td>
          </tr>
          <tr>
            <th scope="row">
              Boundary <span class="hint">{{ currency }}</span>
            </th>
            <td v-for="{ name, row } in held" :key="name">
              {{ significant(row.option && edgeOf(row.option)?.level, 5) }}
            </td>
          </tr>
          <tr>
            <th scope="row">Move to reach it</th>
            <td v-for="{ name, row } in held" :key="name">
              {{
                row.option?.exerciseNow
                  ? 'Exercise now'
                  : row.option
                    ? signedPercent(edgeOf(row.option)?.move)
                    : stateOf(row)
              }}
            </td>
          </tr>
          <tr v-if="held.some(({ row }) => row.option?.outlook)">
            <th scope="row">When</th>
            <td v-for="{ name, row } in held" :key="name" class="when">{{ row.option ? whenOf(row.option) : '' }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </template>
</template>

<style scoped>
.option {
  --select-width: 640px;
}
.figures .when {
  min-width: 150px;
  white-space: normal;
}
.distances {
  flex: none;
}
</style>
