<script setup lang="ts">
/** An option's own terms, beside its names. */
import { computed } from 'vue';
import { daysBetween, isDate } from '../../src-main/common/dates.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import { useWorkspace } from '../state/workspace.ts';
import ChoiceField from '../components/ChoiceField.vue';
import SelectField from '../components/SelectField.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import { atTheMoney, levelOf } from './basket.ts';
import BermudanDates from './BermudanDates.vue';
import { ACCURACIES, METHODS, PAYOFF_CHOICES, RIGHTS, STYLES } from './choices.ts';
import type { TicketDraft } from './draft.ts';

defineProps<{ hints: FormHints }>();
const draft = defineModel<TicketDraft>({ required: true });

const workspace = useWorkspace();
const level = computed(() => levelOf(draft.value.payoff, draft.value.legs, workspace.calibration?.market.assets ?? []));
const life = computed(() => {
  if (!isDate(draft.value.expiry)) return undefined;
  const days = daysBetween(workspace.valuationDate, draft.value.expiry);
  return days < 0 ? 'Already expired' : `In ${counted(days, 'day')}`;
});
</script>

<template>
  <div class="row">
    <ChoiceField v-model="draft.right" label="Right" :options="RIGHTS" />
    <ChoiceField v-model="draft.payoff" class="push" label="Payoff on" :options="PAYOFF_CHOICES" />
  </div>
  <div class="pair">
    <TextField
      v-model="draft.strike"
      kind="number"
      :label="`Strike (${workspace.currency})`"
      :hint="`Level today: ${fixed(level, 2)}`"
      :problem="hints.hintAt('terms.strike')"
    />
    <button type="button" class="beside" :disabled="level === null" @click="draft.strike = atTheMoney(level ?? 0)">
      At the money
    </button>
    <TextField v-model="draft.expiry" kind="date" label="Expiry" :hint="life" :problem="hints.hintAt('terms.expiry')" />
    <TextField
      v-model="draft.multiplier"
      kind="number"
      label="Multiplier (units per contract)"
      :problem="hints.hintAt('terms.multiplier')"
    />
  </div>
  <ChoiceField v-model="draft.style" label="Exercise" :options="STYLES" />
  <BermudanDates
    v-if="draft.style === 'bermudan'"
    v-model="draft.dates"
    :expiry="draft.expiry"
    :valuation-date="workspace.valuationDate"
    :hints
  />
  <div class="pair">
    <SelectField v-model="draft.method" label="Method" :options="METHODS" :problem="hints.hintAt('terms.method')" />
    <SelectField v-model="draft.accuracy" label="Accuracy" :options="ACCURACIES" />
  </div>
</template>

<style scoped>
.beside {
  justify-self: start;
  margin-top: 19px;
}
</style>
