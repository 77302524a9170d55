<script setup lang="ts">
/** The dividends that files would give each name. */
import { computed } from 'vue';
import { longDate } from '../format/dates.ts';
import { fixed } from '../format/numbers.ts';
import type { MarketPatch } from '../service/types.ts';

const MOST_LISTED = 200;

const { assets } = defineProps<{ assets: MarketPatch['assets'] }>();
const rows = computed(() => assets.flatMap(({ name, dividends = [] }) => dividends.map((each) => ({ name, ...each }))));
</script>

<template>
  <div v-if="rows.length > 0" class="panel scroll list" role="region" aria-label="Dividends found" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th class="text" scope="col">Name</th>
          <th scope="col">Ex-date</th>
          <th scope="col">Amount (per share)</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ name, exDate, amount }, i) in rows.slice(0, MOST_LISTED)" :key="i">
          <th scope="row">{{ name }}</th>
          <td>{{ longDate(exDate) }}</td>
          <td>{{ fixed(amount, 4) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.list {
  max-height: 170px;
}
</style>
