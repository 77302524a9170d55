<script setup lang="ts">
/** The dates of Bermudan exercise: generated back from the expiry, then edited one by one. */
import { ref } from 'vue';
import { isDate } from '../../src-main/common/dates.ts';
import { counted } from '../../src-main/common/text.ts';
import SelectField from '../components/SelectField.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import { FREQUENCIES, scheduleTo, type Frequency } from '../forms/schedule.ts';

const { expiry, valuationDate } = defineProps<{ expiry: string; valuationDate: string; hints: FormHints }>();
const dates = defineModel<string[]>({ required: true });
const frequency = ref<Frequency>('monthly');
const tooMany = ref(false);

function generate() {
  const schedule = scheduleTo(expiry, valuationDate, frequency.value);
  tooMany.value = schedule === null;
  if (schedule) dates.value = schedule;
}
</script>

<template>
  <div class="stack schedule" role="group" aria-label="Exercise dates">
    <div class="row">
      <SelectField v-model="frequency" label="Schedule" inline :options="FREQUENCIES" />
      <button type="button" :disabled="!isDate(expiry)" @click="generate">Generate</button>
      <button type="button" class="quiet" @click="dates = [...dates, '']">Add date</button>
    </div>
    <div v-if="dates.length > 0" class="dates scroll">
      <div v-for="(date, i) in dates" :key="i" class="row top">
        <TextField
          class="fill"
          kind="date"
          hide-label
          :label="`Exercise date ${i + 1}`"
          :problem="hints.hintAt(`terms.exercise[${i}]`)"
          :model-value="date"
          @update:model-value="(typed) => (dates = dates.with(i, typed))"
        />
        <button type="button" class="quiet" :aria-label="`Remove date ${i + 1}`" @click="dates = dates.toSpliced(i, 1)">
          ×
        </button>
      </div>
    </div>
    <p v-if="tooMany" class="problem">That would be too many dates. Check the expiry, or choose a longer period.</p>
    <p v-else-if="hints.hintAt('terms.exercise')" class="problem">{{ hints.hintAt('terms.exercise') }}</p>
    <p v-else class="hint">{{ counted(dates.length, 'date') }}. It can always be exercised at expiry.</p>
  </div>
</template>

<style scoped>
.schedule.stack {
  gap: 6px;
}
.dates {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 4px 8px;
  max-height: 112px;
}
.dates button {
  height: 28px;
}
.dates .row {
  gap: 2px;
}
</style>
