<script setup lang="ts">
/** What changed from one calibration to another. */
import { computed, ref } from 'vue';
import { fixed, percent, signed } from '../../src-main/common/numbers.ts';
import { palette } from '../state/theme.ts';
import { versionName } from '../state/workspace.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { matrixPicture } from '../charts/matrix.ts';
import { nothingToDraw } from '../charts/picture.ts';
import FigurePanel from '../components/FigurePanel.vue';
import SelectField from '../components/SelectField.vue';
import type { Calibration } from '../service/types.ts';
import { compare, type Comparison } from './comparison.ts';

const SPANS = [
  { value: 1, label: '1 month' },
  { value: 3, label: '3 months' },
  { value: 12, label: '1 year' },
  { value: 24, label: '2 years' },
];
const COLUMNS = [
  { key: 'spot', label: 'Spot (per share)', scale: 1, change: true },
  { key: 'vol', label: 'Volatility (%)', scale: 100, change: true },
  { key: 'yield', label: 'Yield (%)', scale: 100, change: false },
  { key: 'dividends', label: 'Dividends (per share)', scale: 1, change: false },
] as const;
const SIDES = ['first', 'second'] as const;
/** The colours span at least this, so that rounding does not look like news. */
const SMALLEST_SCALE = 0.05;

const { first, second } = defineProps<{ first: Calibration; second: Calibration; pending: boolean }>();
const months = ref(12);
const comparison = computed(() => compare(first, second, months.value));

type Row = Comparison['rows'][number];
type Column = (typeof COLUMNS)[number];
const figure = (row: Row, side: (typeof SIDES)[number], { key, scale }: Column) => (row[side]?.[key] ?? NaN) * scale;
const models = (row: Row) => [...new Set(SIDES.map((side) => row[side]?.model ?? 'Absent'))].join(' → ');

const picture = computed(() => {
  const { names, changes } = comparison.value.shared;
  if (names.length < 2) return nothingToDraw('The two versions do not have two names in common.');
  const largest = changes.flat().reduce((most, change) => Math.max(most, Math.abs(change)), 0);
  if (largest === 0) return nothingToDraw('The correlations are the same in both.');
  const end = Math.max(largest, SMALLEST_SCALE);
  return matrixPicture(
    { names, values: changes, unit: 'Change', range: [-end, end], decimals: 2, printUpTo: 8 },
    palette.value,
  );
});
</script>

<template>
  <div class="columns fill">
    <FigurePanel
      :title="`From ${versionName(first)} to ${versionName(second)}`"
      explanation="Curves are averaged, and dividends added up, over the span from each version’s own date."
      :pending
      ready
    >
      <div class="row">
        <SelectField v-model="months" label="Span" inline :options="SPANS" />
        <p class="push">
          Rate {{ percent(comparison.rates[0], 2) }} → {{ percent(comparison.rates[1], 2) }} ({{
            signed(1e4 * (comparison.rates[1] - comparison.rates[0]), 0)
          }}
          bp)
        </p>
      </div>
      <div class="scroll" role="region" aria-label="Changes by name" tabindex="0">
        <table class="figures">
          <thead>
            <tr>
              <th class="text" scope="col">Name</th>
              <template v-for="{ key, label, change } in COLUMNS" :key>
                <th scope="col">{{ label }} <small>from</small></th>
                <th scope="col">
                  <span class="visually-hidden">{{ label }}</span> <small>to</small>
                </th>
                <th v-if="change" scope="col">
                  <span class="visually-hidden">{{ label }}</span> <small>change</small>
                </th>
              </template>
              <th class="text" scope="col">Model</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="row in comparison.rows" :key="row.name">
              <th class="truncate name" scope="row">{{ row.name }}</th>
              <template v-for="column in COLUMNS" :key="column.key">
                <td v-for="side in SIDES" :key="side">{{ fixed(figure(row, side, column), 2) }}</td>
                <td v-if="column.change" class="change">
                  {{ signed(figure(row, 'second', column) - figure(row, 'first', column), 2) }}
                </td>
              </template>
              <td class="text model">{{ models(row) }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </FigurePanel>
    <ChartPanel
      title="Change in correlation"
      explanation="The version in use less the other, for the names that both have."
      :picture
      :pending
    />
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 5fr) minmax(0, 2fr);
  gap: 10px;
}
.name {
  max-width: 110px;
}
thead th {
  vertical-align: bottom;
}
table.figures td.model {
  min-width: 170px;
  white-space: normal;
}
.change {
  background: var(--accent-wash);
}
</style>
