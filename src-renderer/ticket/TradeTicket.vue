<script setup lang="ts">
/** Books a position, or edits one. With a `proposal` it books nothing, and hands the terms back. */
import { computed, ref } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import { useBook } from '../book/store.ts';
import ChoiceField from '../components/ChoiceField.vue';
import FormField from '../components/FormField.vue';
import ModalDialog from '../components/ModalDialog.vue';
import TextField from '../components/TextField.vue';
import { useForm } from '../forms/form.ts';
import { call } from '../service/connection.ts';
import type { Position, PositionTerms } from '../service/types.ts';
import { KINDS } from './choices.ts';
import { blankDraft, draftOf, termsOf } from './draft.ts';
import LegTable from './LegTable.vue';
import NamePicker from './NamePicker.vue';
import OptionFields from './OptionFields.vue';
import TicketQuote from './TicketQuote.vue';

const { position = null, proposal = null } = defineProps<{
  position?: Position | null;
  proposal?: { title: string; terms?: PositionTerms; optionsOnly?: boolean } | null;
}>();
const emit = defineEmits<{ close: []; use: [terms: PositionTerms] }>();

const workspace = useWorkspace();
const book = useBook();
const before = proposal?.terms ?? position?.terms;
const draft = ref(before ? draftOf(before, workspace.valuationDate) : blankDraft(workspace.valuationDate));
const assets = computed(() => workspace.calibration?.market.assets ?? []);
const isOption = computed(() => draft.value.kind === 'option');

const form = useForm({
  read: (reader) => termsOf(draft.value, reader),
  check: (terms, signal) => call('positions.check', { terms, ...workspace.market }, { signal }),
  async save(terms) {
    if (proposal) emit('use', terms);
    else if (position) await book.update(position, terms);
    else if (workspace.portfolio) await book.add(workspace.portfolio.id, terms);
    emit('close');
  },
});
const { busy, problem, valid, warned, warningWithin, submit, hintAt } = form;
</script>

<template>
  <ModalDialog
    :title="proposal?.title ?? (position ? 'Edit position' : `New position in ${workspace.portfolio?.name}`)"
    :action="proposal ? 'Use' : position ? 'Save' : 'Book'"
    :width="isOption ? 1060 : 440"
    :busy
    :problem
    @submit="submit"
    @close="emit('close')"
  >
    <ChoiceField v-if="!proposal?.optionsOnly" v-model="draft.kind" label="Instrument" hide-label :options="KINDS" />
    <div :class="{ columns: isOption }">
      <template v-if="isOption">
        <NamePicker v-model="draft.legs" class="list" :assets :problem="hintAt('terms.legs')" />
        <LegTable
          v-model="draft.legs"
          class="list"
          :payoff="draft.payoff"
          :assets
          :currency="workspace.currency"
          :hints="form"
        />
      </template>
      <div class="stack">
        <OptionFields v-if="isOption" v-model="draft" :hints="form" />
        <FormField
          v-else
          v-slot="{ control }"
          label="Name"
          :problem="hintAt('terms.name')"
          :warning="warningWithin('terms.name')"
        >
          <input v-model="draft.name" v-bind="control" list="share-names" autocomplete="off" />
          <datalist id="share-names">
            <option v-for="{ name } in assets" :key="name" :value="name" />
          </datalist>
        </FormField>
        <div class="pair">
          <TextField
            v-if="!proposal?.optionsOnly"
            v-model="draft.quantity"
            kind="number"
            :label="`Quantity (${isOption ? 'contracts' : 'shares'})`"
            hint="Negative is short."
            :problem="hintAt('terms.quantity')"
          />
          <TextField v-model="draft.label" label="Label (optional)" :problem="hintAt('terms.label')" />
        </div>
      </div>
    </div>
    <template #note>
      <p v-if="warned" class="notice tone-warning">
        It can be {{ proposal ? 'used' : 'booked' }}, but not valued as things stand: see the notes above.
      </p>
      <TicketQuote v-else-if="valid?.kind === 'option'" :terms="valid" />
    </template>
  </ModalDialog>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: 184px minmax(0, 1fr) 360px;
  gap: 16px;
  min-height: 400px;
}
/* As tall as the terms beside it, however many names it holds. */
.list {
  contain: size;
}
</style>
