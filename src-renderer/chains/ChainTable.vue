<script setup lang="ts" generic="Row">
/** Rows of text under headings with units. */
import type { Column } from './columns.ts';

defineProps<{
  label: string;
  rows: Row[];
  columns: Column<Row>[];
}>();
</script>

<template>
  <div class="scroll fill" role="region" :aria-label="label" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th v-for="(column, i) in columns" :key="i" scope="col" :class="{ text: column.isText }">
            {{ column.label }} <small v-if="column.unit">{{ column.unit }}</small>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, k) in rows" :key="k">
          <td v-for="(column, i) in columns" :key="i" :class="{ text: column.isText }">{{ column.text(row) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
