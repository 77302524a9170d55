<script setup lang="ts">
import { ref } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TextField from '../components/TextField.vue';
import { useForm } from '../forms/form.ts';
import { call } from '../service/connection.ts';
import type { Portfolio } from '../service/types.ts';

const { portfolio } = defineProps<{ portfolio: Portfolio | null }>();
const emit = defineEmits<{ close: [] }>();

const workspace = useWorkspace();
const name = ref(portfolio?.name ?? '');
const currency = ref(workspace.currency || 'USD');

const { busy, problem, submit, hintAt } = useForm({
  read: (reader) => ({
    name: reader.text('name', name.value),
    currency: reader.text('currency', currency.value).toUpperCase(),
  }),
  async save(input) {
    const saving = portfolio
      ? call('portfolios.update', { id: portfolio.id, ...input })
      : call('portfolios.create', input);
    const { id } = await saving;
    await workspace.refresh();
    await workspace.choose({ portfolioId: id });
    emit('close');
  },
});
</script>

<template>
  <ModalDialog
    :title="portfolio ? 'Edit portfolio' : 'New portfolio'"
    :action="portfolio ? 'Save' : 'Create'"
    :busy
    :problem
    @submit="submit"
    @close="emit('close')"
  >
    <TextField v-model="name" label="Name" autofocus :problem="hintAt('name')" />
    <TextField
      v-model="currency"
      label="Currency"
      hint="It labels the amounts; nothing is converted."
      :problem="hintAt('currency')"
    />
  </ModalDialog>
</template>
