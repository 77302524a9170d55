<script setup lang="ts">
/** One name's cash dividends, edited in a dialog. */
import { computed, ref } from 'vue';
import { isDate } from '../../src-main/common/dates.ts';
import { useWorkspace } from '../state/workspace.ts';
import FieldNote from '../components/FieldNote.vue';
import ModalDialog from '../components/ModalDialog.vue';
import SelectField from '../components/SelectField.vue';
import type { FormHints } from '../forms/form.ts';
import { FREQUENCIES, periodsFrom, type Frequency } from '../forms/schedule.ts';
import DatedRows from './DatedRows.vue';
import type { DatedEntry } from './draft.ts';

defineProps<{ name: string; field: string; hints: FormHints }>();
const dividends = defineModel<DatedEntry[]>({ required: true });
const workspace = useWorkspace();
const editing = ref(false);
const frequency = ref<Frequency>('quarterly');
const summary = computed(() => (dividends.value.length === 0 ? 'None' : `${dividends.value.length} cash`));

/** Repeats the last dividend one period later. */
function add() {
  const last = dividends.value.at(-1);
  const date = last && isDate(last.date) ? periodsFrom(last.date, 1, frequency.value) : '';
  dividends.value = [...dividends.value, { date, value: { text: '', ...last?.value } }];
}
</script>

<template>
  <button
    type="button"
    class="quiet"
    :aria-label="`Dividends of ${name}: ${summary}`"
    :aria-invalid="!!hints.hintWithin(field)"
    @click="editing = true"
  >
    {{ summary }}
  </button>
  <FieldNote :problem="hints.hintWithin(field)" :warning="hints.warningWithin(field)" />
  <Teleport v-if="editing" to="body">
    <ModalDialog :title="`Cash dividends of ${name}`" @close="editing = false" @submit="editing = false">
      <p class="muted">
        The spot drops by the amount on the ex-date. These come on top of the yield, so do not count a dividend in both.
      </p>
      <DatedRows
        v-model="dividends"
        :field
        :hints
        :date="{ label: 'Ex-date', key: 'exDate' }"
        :value="{ label: `Amount (${workspace.currency})`, key: 'amount' }"
      />
      <div class="row">
        <button type="button" @click="add">Add a dividend</button>
        <SelectField
          v-if="dividends.length > 0"
          v-model="frequency"
          label="Repeating the last"
          inline
          :options="FREQUENCIES"
        />
      </div>
    </ModalDialog>
  </Teleport>
</template>
