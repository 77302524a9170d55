<script setup lang="ts">
/** One measure in every book, by position or by underlying. */
import { computed, ref } from 'vue';
import { exposureColumns } from '../components/figure-column.ts';
import SelectField from '../components/SelectField.vue';
import type { ScenarioBook } from '../service/types.ts';
import { amountMeasures, nameLines, positionLines, totalLine, underlyingLines, type Line } from './lines.ts';
import SideBySide from './SideBySide.vue';

const { books, by, currency } = defineProps<{
  books: ScenarioBook[];
  by: 'position' | 'underlying';
  reference: number;
  currency: string;
}>();

interface Breakdown {
  value: string;
  label: string;
  explanation: string;
  lines: () => Line[];
  total: (lines: Line[]) => Line | null;
}

const BY_NAME = ['deltaShares', 'deltaCash', 'gamma', 'crossGamma', 'vega', 'spot'] as const;

function sumOf(lines: Line[], decimals: number): Line {
  const cells = books.map((_, i) => ({ value: lines.reduce((sum, line) => sum + (line.cells[i].value ?? 0), 0) }));
  return { label: 'Total', decimals, cells };
}

const breakdowns = computed((): Breakdown[] => {
  const amounts = amountMeasures(currency).map((measure): Breakdown => ({
    value: measure.value,
    label: `${measure.label} (${measure.unit})`,
    explanation: measure.explanation + (by === 'underlying' ? ' A basket counts as an underlying of its own.' : ''),
    lines: () => (by === 'position' ? positionLines : underlyingLines)(books, measure),
    total: () => ({ ...totalLine(books, measure), label: 'Total', detail: undefined }),
  }));
  if (by === 'position') return amounts;
  const named = BY_NAME.map((key): Breakdown => {
    const { label, unit, explanation, decimals, total } = exposureColumns(currency)[key];
    return {
      value: key,
      label: `${label} (${unit})`,
      explanation: key === 'spot' ? 'After the shocks and any dividends.' : explanation,
      lines: () => nameLines(books, key, decimals),
      total: (lines) => (total ? sumOf(lines, decimals) : null),
    };
  });
  return [...amounts.filter(({ value }) => !BY_NAME.some((key) => key === value)), ...named];
});

const chosen = ref('pnl');
const breakdown = computed(() => breakdowns.value.find(({ value }) => value === chosen.value) ?? breakdowns.value[0]);
const lines = computed(() => breakdown.value.lines());
</script>

<template>
  <div class="row">
    <SelectField v-model="chosen" class="measure" label="Measure" inline :options="breakdowns" />
    <p class="hint">{{ breakdown.explanation }}</p>
  </div>
  <SideBySide
    class="panel lines"
    :label="`${breakdown.label} by ${by}`"
    :subject="by === 'position' ? 'Position' : 'Underlying'"
    :books
    :reference
    :lines
    :total="breakdown.total(lines)"
  />
</template>

<style scoped>
.measure {
  --select-width: 220px;
  flex: none;
}

.lines {
  --subject-width: max(280px, 35vw - 200px);
}
</style>
