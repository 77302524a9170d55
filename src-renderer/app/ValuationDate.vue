<script setup lang="ts">
import { ref, watchEffect } from 'vue';
import { isDate } from '../format/dates.ts';
import { useWorkspace } from './workspace.ts';

/** Typing a year passes through 0002, 0020 and 0202, and none of those should revalue the book. */
const EARLIEST = '1900-01-01';

const workspace = useWorkspace();
const typed = ref('');
const showChosen = () => (typed.value = workspace.valuationDate);
watchEffect(showChosen);

async function choose() {
  if (isDate(typed.value) && typed.value >= EARLIEST) await workspace.choose({ valuationDate: typed.value });
}
</script>

<template>
  <div class="row date">
    <label class="hint" for="valuation-date">Valuation date</label>
    <input
      id="valuation-date"
      v-model="typed"
      type="date"
      :min="EARLIEST"
      max="9999-12-31"
      @change="choose"
      @blur="showChosen"
    />
    <button
      title="Follow the calendar"
      :disabled="workspace.settings.valuationDate === null"
      @click="workspace.choose({ valuationDate: null })"
    >
      Today
    </button>
  </div>
</template>

<style scoped>
.date.row {
  flex: none;
  gap: 6px;
}
</style>
