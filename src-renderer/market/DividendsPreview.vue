<script setup lang="ts">
/** The dividends that files would give each name. */
import { computed } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import type { TextColumn } from '../components/figure-column.ts';
import TextTable from '../components/TextTable.vue';
import type { CashDividend, MarketPatch } from '../service/types.ts';

const MOST_LISTED = 200;
const COLUMNS: TextColumn<CashDividend & { name: string }>[] = [
  { label: 'Name', isText: true, text: ({ name }) => name },
  { label: 'Ex-date', text: ({ exDate }) => longDate(exDate) },
  { label: 'Amount (per share)', text: ({ amount }) => fixed(amount, 4) },
];

const { assets } = defineProps<{ assets: MarketPatch['assets'] }>();
const rows = computed(() => assets.flatMap(({ name, dividends = [] }) => dividends.map((each) => ({ name, ...each }))));
</script>

<template>
  <TextTable
    v-if="rows.length > 0"
    class="panel list"
    label="Dividends found"
    named
    :rows="rows.slice(0, MOST_LISTED)"
    :columns="COLUMNS"
  />
</template>

<style scoped>
.list {
  max-height: 170px;
}
</style>
