<script setup lang="ts" generic="Row extends { position: Position }">
/** Figures by position, which add up to the totals under them. */
import { titleOf } from '../book/lines.ts';
import ColumnHeadings from '../components/ColumnHeadings.vue';
import type { TextColumn } from '../components/figure-column.ts';
import MeaningsList from '../components/MeaningsList.vue';
import type { Position } from '../service/types.ts';
import MoreLines from './MoreLines.vue';
import { usePaging } from './paging.ts';
import { detailOf } from './terms-text.ts';

const { rows, sizeOf } = defineProps<{
  label: string;
  rows: Row[];
  columns: (TextColumn<Row> & { total: string })[];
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
      <ColumnHeadings :columns="[{ label: 'Position', isText: true }, ...columns]" />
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
  <MeaningsList :meanings="columns" />
</template>

<style scoped>
.panel {
  flex: none;
  max-height: 42%;
}
.figures :deep(:is(th, td)) {
  padding-inline: 7px;
}
.position {
  max-width: max(200px, 35vw - 240px);
}
</style>
