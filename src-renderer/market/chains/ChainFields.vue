<script setup lang="ts">
/** What a chain cannot tell, or tells wrongly. An empty field shows in grey what is used in its place. */
import { computed } from 'vue';
import { longDate } from '../../../src-main/common/dates.ts';
import { fixed } from '../../../src-main/common/numbers.ts';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import type { FormHints } from '../../forms/form.ts';
import { PERCENT } from '../../forms/reader.ts';
import DividendsField from '../DividendsField.vue';
import type { ChainNeed, ChainOutcome } from '../../service/types.ts';
import type { TypedInputs } from './inputs.ts';

const STYLES = { american: 'American', european: 'European' };

const { outcome, hints } = defineProps<{ outcome: ChainOutcome | null; hints: FormHints }>();
const typed = defineModel<TypedInputs>({ required: true });

const fitted = computed(() => (outcome?.status === 'fitted' ? outcome : null));
const names = computed(() => (outcome?.names ?? []).map((label, i) => ({ value: i === 0 ? '' : label, label })));
const styles = computed(() => {
  const understood = typed.value.exercise === '' && outcome?.exercise;
  return [
    { value: '' as const, label: understood ? `${STYLES[understood]}, as listed` : 'As listed' },
    ...(['american', 'european'] as const).map((value) => ({ value, label: STYLES[value] })),
  ];
});
const dateHint = computed(() =>
  outcome?.quoteDate && typed.value.quoteDate === '' ? `From the file: ${longDate(outcome.quoteDate)}` : '',
);

/** Changing a field asks for a new fit, which the trader should see before it is used. */
function stayOpen(event: KeyboardEvent) {
  if (!(event.target instanceof HTMLButtonElement)) event.preventDefault();
}

function problemAt(input: ChainNeed['input']) {
  const needed = outcome?.status === 'needs' && outcome.needs.some((need) => need.input === input);
  return hints.hintAt(input) ?? (needed && typed.value[input] === '' ? 'Needed' : undefined);
}
</script>

<template>
  <div class="fields" @keydown.enter="stayOpen">
    <SelectField v-if="names.length > 0" v-model="typed.name" label="Underlying" :options="names" />
    <TextField v-else v-model="typed.name" label="Underlying" :problem="problemAt('name')" />
    <TextField
      v-model="typed.quoteDate"
      kind="date"
      label="Quote date"
      :hint="dateHint"
      :problem="problemAt('quoteDate')"
    />
    <SelectField v-model="typed.exercise" label="Exercise" :options="styles" :problem="problemAt('exercise')" />
    <TextField
      v-model="typed.spot"
      kind="number"
      label="Spot"
      :placeholder="fitted ? fixed(fitted.spot, 2) : ''"
      :hint="outcome?.fileSpot ? `The file says ${fixed(outcome.fileSpot, 2)}` : ''"
      :problem="problemAt('spot')"
    />
    <TextField
      v-model="typed.rate"
      kind="number"
      label="Rate (%)"
      :placeholder="fitted ? fixed(PERCENT * fitted.rate, 2) : ''"
      :problem="problemAt('rate')"
    />
    <TextField
      v-model="typed.yield"
      kind="number"
      label="Yield (%)"
      :placeholder="fitted?.expiries.some((expiry) => expiry.impliedForward) ? 'Implied' : ''"
      :problem="problemAt('yield')"
    />
    <div class="dividends">
      <span class="hint">Dividends</span>
      <DividendsField v-model="typed.dividends" :name="outcome?.name ?? 'the underlying'" field="dividends" :hints />
    </div>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 1fr 1.3fr 1.3fr 1fr 1fr 1fr 80px;
  gap: 10px;
}
.dividends {
  display: flex;
  flex-direction: column;
  gap: 2px;
}
</style>
