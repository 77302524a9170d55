<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { isDate, longDate } from '../../src-main/common/dates.ts';
import { useWorkspace } from '../state/workspace.ts';

/** Typing a year passes through 0002, 0020 and 0202, and none of those should revalue the book. */
const EARLIEST = '1900-01-01';

const workspace = useWorkspace();
const typed = ref('');
const showChosen = () => (typed.value = workspace.valuationDate);
watchEffect(showChosen);

/** Spots of another day than today are the usual reason to leave the calendar. */
const spotDate = computed(() => {
  const asOf = workspace.calibration?.asOf;
  return workspace.settings.valuationDate === null && asOf !== workspace.valuationDate ? asOf : undefined;
});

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
      :title="spotDate ? `Value on ${longDate(spotDate)}, the day of the calibration’s spots` : 'Follow the calendar'"
      :disabled="workspace.settings.valuationDate === null && !spotDate"
      @click="workspace.choose({ valuationDate: spotDate ?? null })"
    >
      {{ spotDate ? 'Spots’ day' : 'Today' }}
    </button>
  </div>
</template>

<style scoped>
.date.row {
  flex: none;
  gap: 6px;
}
</style>
