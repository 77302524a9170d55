<script setup lang="ts">
/** The correlations that a repair moved most. */
import { fixed } from '../../src-main/common/numbers.ts';
import type { TextColumn } from '../components/figure-column.ts';
import TextTable from '../components/TextTable.vue';
import type { CorrelationRepair } from '../service/types.ts';

const COLUMNS: TextColumn<CorrelationRepair['largest'][number]>[] = [
  { label: 'Pair', isText: true, text: ({ first, second }) => `${first} with ${second}` },
  { label: 'Asked for', text: ({ asked }) => fixed(asked, 4) },
  { label: 'Used', text: ({ used }) => fixed(used, 4) },
];

defineProps<{ repair: CorrelationRepair }>();
</script>

<template>
  <TextTable class="pairs" label="Repaired correlations" named :rows="repair.largest" :columns="COLUMNS" />
</template>

<style scoped>
.pairs {
  width: fit-content;
  max-width: 100%;
  margin-top: 6px;
}
</style>
