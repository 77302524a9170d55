<script setup lang="ts">
import { onBeforeUnmount, ref } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { useMessages } from '../state/messages.ts';
import { useWorkspace } from '../state/workspace.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TextField from '../components/TextField.vue';
import { useForm } from '../forms/form.ts';
import { call } from '../service/connection.ts';
import type { ScenarioRequest } from '../service/types.ts';
import { useScenarios } from './store.ts';

const { request } = defineProps<{ request: ScenarioRequest }>();
const emit = defineEmits<{ close: [] }>();

const name = ref(`${useWorkspace().portfolio?.name}, ${longDate(request.valuationDate)}`);
const progress = ref(0);
const closing = new AbortController();
onBeforeUnmount(() => closing.abort());

const { busy, problem, submit, hintAt } = useForm({
  read: (reader) => ({ name: reader.text('name', name.value), request }),
  async save(input) {
    await call('runs.save', input, { signal: closing.signal, onEvent: (event) => (progress.value = event.progress) });
    await useScenarios().refresh();
    useMessages().say(`Saved the run ${input.name}.`);
    emit('close');
  },
});
</script>

<template>
  <ModalDialog title="Save this run" action="Save" :busy :problem @submit="submit" @close="emit('close')">
    <TextField v-model="name" label="Name" autofocus :problem="hintAt('name')" />
    <p class="hint">
      A run keeps these figures, with copies of the positions, the calibration and the scenarios. Nothing that is edited
      or deleted later changes it.
    </p>
    <template #note><progress v-if="busy" :value="progress" aria-label="Valuation" /></template>
  </ModalDialog>
</template>
