<script setup lang="ts">
/** A list of dates, each with a figure: the steps of a curve, or cash dividends. */
import FieldNote from '../components/FieldNote.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import type { DatedEntry } from './draft.ts';

interface Column {
  label: string;
  /** Its name within a row of `field`. */
  key: string;
}

defineProps<{ field: string; date: Column; value: Column; hints: FormHints }>();
const rows = defineModel<DatedEntry[]>({ required: true });
</script>

<template>
  <table v-if="rows.length > 0" class="figures inputs">
    <thead>
      <tr>
        <th class="text" scope="col">{{ date.label }}</th>
        <th scope="col">{{ value.label }}</th>
        <th scope="col"><span class="visually-hidden">Remove</span></th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, i) in rows" :key="i">
        <td>
          <TextField
            v-model="row.date"
            kind="date"
            hide-label
            :label="`${date.label} ${i + 1}`"
            :problem="hints.hintAt(`${field}[${i}].${date.key}`)"
          />
        </td>
        <td>
          <TextField
            v-model="row.value.text"
            kind="number"
            hide-label
            :label="`${value.label} ${i + 1}`"
            :problem="hints.hintAt(`${field}[${i}].${value.key}`)"
          />
        </td>
        <td>
          <button type="button" class="quiet" :aria-label="`Remove row ${i + 1}`" @click="rows = rows.toSpliced(i, 1)">
            ×
          </button>
        </td>
      </tr>
    </tbody>
  </table>
  <FieldNote v-if="rows.length > 0" :problem="hints.hintAt(field)" />
</template>

<style scoped>
td {
  vertical-align: top;
}
</style>
