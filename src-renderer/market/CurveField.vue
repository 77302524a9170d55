<script setup lang="ts">
/** A rate, yield or volatility: one figure, or a term structure edited in a dialog. */
import { computed, ref } from 'vue';
import { addMonths, isDate } from '../../src-main/common/dates.ts';
import FormField from '../components/FormField.vue';
import ModalDialog from '../components/ModalDialog.vue';
import type { FormHints } from '../forms/form.ts';
import DatedRows from './DatedRows.vue';
import type { CurveDraft } from './draft.ts';

const STEP_MONTHS = 6;

const { asOf } = defineProps<{ label: string; hideLabel?: boolean; field: string; asOf: string; hints: FormHints }>();
const curve = defineModel<CurveDraft>({ required: true });
const editing = ref(false);
const summary = computed(() => curve.value.steps.map((step) => step.value.text).join(' → '));

function addStep() {
  const last = curve.value.steps.at(-1) ?? { date: asOf, value: curve.value.flat };
  const date = isDate(last.date) ? addMonths(last.date, STEP_MONTHS) : '';
  curve.value.steps.push({ date, value: { ...last.value } });
}
</script>

<template>
  <FormField
    v-slot="{ control }"
    :label="`${label} (%)`"
    :hide-label
    :problem="hints.hintWithin(field)"
    :warning="hints.warningWithin(field)"
  >
    <div class="row curve">
      <input
        v-if="curve.steps.length === 0"
        v-model="curve.flat.text"
        v-bind="control"
        class="fill"
        inputmode="decimal"
        autocomplete="off"
      />
      <input
        v-else
        v-bind="control"
        class="fill steps truncate"
        readonly
        :value="summary"
        :title="summary"
        @click="editing = true"
      />
      <button type="button" class="quiet" :aria-label="`Curve: ${label}`" @click="editing = true">Curve</button>
    </div>
    <Teleport v-if="editing" to="body">
      <ModalDialog :title="`${label}: term structure`" @close="editing = false" @submit="editing = false">
        <p class="muted">
          Each figure holds from the date before it until its own, and the last also beyond: they are forward figures,
          not averages from today. With no steps, the one flat figure applies.
        </p>
        <DatedRows
          v-model="curve.steps"
          :field
          :hints
          :date="{ label: 'Until', key: 'until' }"
          :value="{ label: 'Forward (%)', key: 'value' }"
        />
        <div class="row">
          <button type="button" @click="addStep">Add a step</button>
          <button type="button" :disabled="curve.steps.length === 0" @click="curve.steps = []">Make it flat</button>
        </div>
      </ModalDialog>
    </Teleport>
  </FormField>
</template>

<style scoped>
.curve.row {
  gap: 2px;
}
input {
  width: 0;
  text-align: right;
}
.steps {
  background: var(--accent-wash);
  cursor: pointer;
}
</style>
