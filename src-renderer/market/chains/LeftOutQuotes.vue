<script setup lang="ts">
/** The quotes that were left out, by kind of fault. */
import { computed, ref } from 'vue';
import { fixed } from '../../../src-main/common/numbers.ts';
import SelectField from '../../components/SelectField.vue';
import TextTable from '../../components/TextTable.vue';
import type { LeftOutQuote } from '../../service/types.ts';
import { LEFT_OUT_COLUMNS } from './columns.ts';

/** More rows than this make the page slow, and nobody reads them. */
const MOST_SHOWN = 1000;
/** The faults that say most about the data come first. */
const FAULTS: Record<LeftOutQuote['fault'], string> = {
  crossed: 'Crossed',
  'out-of-line': 'Out of line with other strikes',
  stale: 'Stale',
  'below-intrinsic': 'Below intrinsic value',
  'too-dear': 'Too dear',
  repeated: 'Repeated',
  'no-time-value': 'No time value',
  'no-ask': 'No ask',
  'no-bid': 'No bid',
  'other-contract': 'Another kind of contract',
  expired: 'Expired',
};

const { quotes } = defineProps<{ quotes: LeftOutQuote[] }>();
const groups = computed(() =>
  Object.entries(FAULTS)
    .map(([value, label]) => ({ value, label, rows: quotes.filter(({ fault }) => fault === value) }))
    .filter(({ rows }) => rows.length > 0),
);
const options = computed(() => [
  { value: '', label: `Any (${fixed(quotes.length, 0)})` },
  ...groups.value.map(({ value, label, rows }) => ({ value, label: `${label} (${fixed(rows.length, 0)})` })),
]);
const fault = ref('');
const rows = computed(
  () => groups.value.find(({ value }) => value === fault.value)?.rows ?? groups.value.flatMap((group) => group.rows),
);
</script>

<template>
  <p v-if="quotes.length === 0" class="muted">No quote was left out.</p>
  <div v-else class="stack fill">
    <div class="row choice">
      <SelectField v-model="fault" label="Reason" inline :options />
      <span v-if="rows.length > MOST_SHOWN" class="hint">The first {{ fixed(MOST_SHOWN, 0) }} are shown.</span>
    </div>
    <TextTable class="fill" label="Quotes left out" :rows="rows.slice(0, MOST_SHOWN)" :columns="LEFT_OUT_COLUMNS" />
  </div>
</template>

<style scoped>
.choice {
  --select-width: 280px;
}
</style>
