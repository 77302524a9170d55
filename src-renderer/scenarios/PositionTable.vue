<script setup lang="ts" generic="Row extends { position: Position }">
/** Figures by position, which add up to the totals under them. */
import { titleOf } from '../book/lines.ts';
import type { Position } from '../service/types.ts';
import MoreLines from './MoreLines.vue';
import { usePaging } from './paging.ts';
import { detailOf } from './terms-text.ts';

const { rows, sizeOf } = defineProps<{
  label: string;
  rows: Row[];
  columns: { label: string; unit: string; explanation: string; text: (row: Row) => string; total: string }[];
  sizeOf: (row: Row) => number;
}>();
const { shown, hidden, showMore } = usePaging(
  () => rows,
  (row) => sizeOf(row),
);
</script>

<template>
  <div class="panel scroll" role="region" :aria-label="label" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th class="text" scope="col">Position</th>
          <th v-for="column in columns" :key="column.label" scope="col" :title="column.explanation">
            {{ column.label }} <small>{{ column.unit }}</small>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, i) in shown" :key="i">
          <th class="truncate position" scope="row" :title="detailOf(row.position)">
            {{ row.position.terms.label ? titleOf(row.position) : detailOf(row.position) }}
          </th>
          <td v-for="column in columns" :key="column.label">{{ column.text(row) }}</td>
        </tr>
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">Total</th>
          <td v-for="column in columns" :key="column.label">{{ column.total }}</td>
        </tr>
      </tfoot>
    </table>
    <MoreLines :hidden @more="showMore" />
  </div>
</template>

<style scoped>
.panel {
  flex: none;
  max-height: 45%;
}
.figures :is(th, td) {
  padding-inline: 7px;
}
.position {
  max-width: 200px;
}
</style>
