<script setup lang="ts">
/** One measure in every book, by position or by underlying. */
import { computed, ref } from 'vue';
import { BY_NAME, NAME_MEASURES, unitOf, type Keyed } from '../../src-main/common/measures.ts';
import SelectField from '../components/SelectField.vue';
import type { ScenarioBook } from '../service/types.ts';
import { AMOUNTS, nameLines, positionLines, totalLine, underlyingLines, type Line } from './lines.ts';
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

const [SPOT, ...RISKS] = NAME_MEASURES;
const NAMED = [...RISKS, { ...SPOT, meaning: 'After the shocks and any dividends.' }];

const choiceOf = (measure: Keyed<string>) => ({
  value: measure.key,
  label: `${measure.label} (${unitOf(measure, currency)})`,
});

function sumOf(lines: Line[], decimals: number): Line {
  const cells = books.map((_, i) => ({ value: lines.reduce((sum, line) => sum + (line.cells[i].value ?? 0), 0) }));
  return { label: 'Total', decimals, cells };
}

const breakdowns = computed((): Breakdown[] => {
  const amounts = AMOUNTS.map((measure): Breakdown => ({
    ...choiceOf(measure),
    explanation: measure.meaning + (by === 'underlying' ? ' A basket counts as an underlying of its own.' : ''),
    lines: () => (by === 'position' ? positionLines : underlyingLines)(books, measure),
    total: () => ({ ...totalLine(books, measure, currency), label: 'Total', detail: undefined }),
  }));
  if (by === 'position') return amounts;
  const named = NAMED.map((measure): Breakdown => ({
    ...choiceOf(measure),
    explanation: measure.meaning,
    lines: () => nameLines(books, measure.key, measure.decimals),
    total: (lines) => (measure.adds === 'always' ? sumOf(lines, measure.decimals) : null),
  }));
  return [...amounts.filter(({ value }) => !(value in BY_NAME)), ...named];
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
