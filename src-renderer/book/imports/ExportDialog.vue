<script setup lang="ts">
import { ref } from 'vue';
import ChoiceField from '../../components/ChoiceField.vue';
import ModalDialog from '../../components/ModalDialog.vue';
import { useForm } from '../../forms/form.ts';
import type { ExportFormat, Portfolio } from '../../service/types.ts';
import { useImports } from './store.ts';

const FORMATS = [
  { value: 'xlsx', label: 'Workbook (XLSX)' },
  { value: 'csv', label: 'CSV' },
] as const;

const { portfolio } = defineProps<{ portfolio: Portfolio }>();
const emit = defineEmits<{ close: [] }>();
const imports = useImports();
const format = ref<ExportFormat>('xlsx');

const { busy, problem, submit } = useForm({
  read: () => format.value,
  async save(chosen) {
    if (await imports.save(portfolio.id, chosen)) emit('close');
  },
});
</script>

<template>
  <ModalDialog
    :title="`Export ${portfolio.name}`"
    action="Export"
    :busy
    :problem
    @submit="submit"
    @close="emit('close')"
  >
    <p class="muted">
      The terms of every position, in the template that Import reads. For values and Greeks, see Reports.
    </p>
    <ChoiceField v-model="format" label="Format" :options="FORMATS" />
  </ModalDialog>
</template>
