<script setup lang="ts">
/** How to fit the kinds of file that were found. */
import { counted } from '../../src-main/common/text.ts';
import SelectField from '../components/SelectField.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import type { Estimator, FileKind } from '../service/types.ts';
import type { LoadChoices } from './load.ts';
import { ESTIMATOR_NAMES } from './sources.ts';

const ESTIMATORS = Object.entries(ESTIMATOR_NAMES).map(([value, label]) => ({ value: value as Estimator, label }));
const ESTIMATOR_HINTS: Record<Estimator, string> = {
  sample: 'Every day counts the same.',
  ewma: 'Recent days count more.',
  'ledoit-wolf': 'Steadier correlations for many names.',
};
const PROJECTIONS = [
  { value: 0, label: 'Only those in the file' },
  ...[1, 2, 3, 5].map((value) => ({ value, label: `Repeat the last year’s for ${counted(value, 'year')}` })),
];

defineProps<{ kinds: FileKind[]; hints: FormHints }>();
const choices = defineModel<LoadChoices>({ required: true });
</script>

<template>
  <div v-if="kinds.includes('history') || kinds.includes('dividends')" class="stack">
    <template v-if="kinds.includes('history')">
      <TextField
        v-model="choices.window"
        kind="number"
        label="Window (daily returns)"
        :problem="hints.hintAt('window')"
      />
      <SelectField
        v-model="choices.estimator"
        label="Estimate"
        :options="ESTIMATORS"
        :hint="ESTIMATOR_HINTS[choices.estimator]"
      />
      <TextField
        v-if="choices.estimator === 'ewma'"
        v-model="choices.decay"
        kind="number"
        label="Decay (per day)"
        :problem="hints.hintAt('decay')"
      />
    </template>
    <SelectField
      v-if="kinds.includes('dividends')"
      v-model="choices.projectDividends"
      label="Dividends to come"
      :options="PROJECTIONS"
    />
  </div>
</template>
