<script setup lang="ts">
/** One of the report's tables. Its text comes from the service, as the PDF's does. */
import { computed, ref } from 'vue';
import { counted } from '../../src-main/common/text.ts';
import ColumnHeadings from '../components/ColumnHeadings.vue';
import type { PrintedCell, PrintedTable } from '../service/types.ts';

/** More rows at once would stall the page. */
const FIRST_ROWS = 200;
/** In characters. Longer text may wrap. */
const LONGEST_LINE = 22;

const { table } = defineProps<{ table: PrintedTable }>();
const headings = computed(() => table.columns.map((column) => ({ ...column, isText: column.kind === 'text' })));
const limit = ref(FIRST_ROWS);
const parts = computed(() => [
  { tag: 'tbody', rows: table.rows.slice(0, limit.value) },
  ...(table.total ? [{ tag: 'tfoot', rows: [table.total] }] : []),
]);
const wraps = ({ text, detail = '' }: PrintedCell) => Math.max(text.length, detail.length) > LONGEST_LINE;
</script>

<template>
  <h2>
    {{ table.title }} <span class="hint">{{ table.rows.length > 0 ? table.explanation : table.empty }}</span>
  </h2>
  <div v-if="table.rows.length > 0" class="panel scroll sheet" role="region" :aria-label="table.title" tabindex="0">
    <table class="figures">
      <ColumnHeadings :columns="headings" />
      <component :is="part.tag" v-for="part in parts" :key="part.tag">
        <tr v-for="(cells, i) in part.rows" :key="i">
          <td
            v-for="(cell, j) in cells"
            :key="j"
            :class="[table.columns[j].kind, { long: wraps(cell) }]"
            :data-value="cell.value"
          >
            {{ cell.text }}
            <div v-if="cell.detail" class="hint detail">{{ cell.detail }}</div>
          </td>
        </tr>
      </component>
    </table>
    <p v-if="table.rows.length > limit" class="row hint padded">
      The report has {{ counted(table.rows.length - limit, 'more row') }}.
      <button class="quiet" data-more-rows @click="limit *= 2">Show more</button>
    </p>
  </div>
</template>

<style scoped>
h2 {
  flex: none;
}
.sheet {
  flex: none;
  max-height: calc(100% - 44px);
}
.figures :deep(:is(th, td)) {
  padding-inline: 5px;
  font-size: 12px;
}
.figures td.text.long {
  min-width: 150px;
  white-space: normal;
  overflow-wrap: anywhere;
}
.detail {
  font-size: 11px;
}
</style>
