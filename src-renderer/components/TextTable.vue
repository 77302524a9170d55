<script setup lang="ts" generic="Row">
/** Rows that are only read, in a region that the keyboard can scroll. */
import ColumnHeadings from './ColumnHeadings.vue';
import type { TextColumn } from './figure-column.ts';

defineProps<{
  label: string;
  rows: readonly Row[];
  columns: readonly TextColumn<Row>[];
  /** Whether the first column says what each row is about. */
  named?: boolean;
}>();
</script>

<template>
  <div class="scroll" role="region" :aria-label="label" tabindex="0">
    <table class="figures">
      <ColumnHeadings :columns />
      <tbody>
        <tr v-for="(row, k) in rows" :key="k">
          <template v-for="({ text, isText }, i) in columns" :key="i">
            <th v-if="named && i === 0" scope="row">{{ text(row) }}</th>
            <td v-else :class="{ text: isText }">{{ text(row) }}</td>
          </template>
        </tr>
      </tbody>
    </table>
  </div>
</template>
