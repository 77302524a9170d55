<script setup lang="ts" generic="Row extends { name: string }">
/** Figures by name, each column with its unit and meaning, and totals under the columns that can be added. */
import { fixed } from '../../src-main/common/numbers.ts';
import ColumnHeadings from './ColumnHeadings.vue';
import type { FigureColumn } from './figure-column.ts';

const { rows } = defineProps<{ label: string; rows: Row[]; columns: FigureColumn<Row>[] }>();

const totalOf = ({ value, total }: FigureColumn<Row>) =>
  total ? rows.reduce((sum, row) => sum + value(row), 0) : undefined;
</script>

<template>
  <div class="scroll" role="region" :aria-label="label" tabindex="0">
    <table class="figures">
      <ColumnHeadings :columns="[{ label: 'Name', isText: true }, ...columns]" />
      <tbody>
        <tr v-for="row in rows" :key="row.name">
          <th class="truncate name" scope="row" :title="row.name">{{ row.name }}</th>
          <td
            v-for="(column, i) in columns"
            :key="i"
            :class="{ strong: column.strong }"
            :data-value="column.text ? undefined : column.value(row)"
          >
            {{ column.text?.(row) ?? fixed(column.value(row), column.decimals) }}
            <span v-if="column.error" class="hint error">± {{ fixed(column.error(row), column.decimals) }}</span>
          </td>
        </tr>
      </tbody>
      <tfoot v-if="rows.length > 1 && columns.some((column) => column.total)">
        <tr>
          <th scope="row">Total</th>
          <td v-for="(column, i) in columns" :key="i" :data-value="totalOf(column)">
            {{ column.total ? fixed(totalOf(column), column.decimals) : '' }} <span v-if="column.error" class="error" />
          </td>
        </tr>
      </tfoot>
    </table>
  </div>
</template>

<style scoped>
.name {
  max-width: max(160px, 12vw);
}
td.strong {
  background: var(--accent-wash);
  font-weight: 600;
}
</style>
