<script setup lang="ts">
/** Asks before the whole workspace is replaced, and then replaces it. */
import { computed } from 'vue';
import { counted, listed } from '../../src-main/common/text.ts';
import { useWorkspace } from '../state/workspace.ts';
import ModalDialog from '../components/ModalDialog.vue';
import { useForm } from '../forms/form.ts';
import type { Replacement, WorkspaceContents } from '../service/types.ts';
import { reloadSaying } from './following.ts';

const {
  source,
  contents = null,
  replace,
} = defineProps<{
  title: string;
  action: string;
  /** Reads on from "replaced with". */
  source: string;
  contents?: WorkspaceContents | null;
  replace: () => Promise<Replacement>;
}>();
const emit = defineEmits<{ close: [] }>();
const workspace = useWorkspace();

const holdings = computed(() => {
  if (!contents) return '';
  const counts = [
    counted(contents.portfolios, 'portfolio'),
    counted(contents.positions, 'position'),
    counted(contents.calibrations, 'calibration'),
    counted(contents.scenarios, 'saved scenario'),
    counted(contents.runs, 'saved run'),
  ];
  return `It holds ${listed(counts)}.`;
});

const { busy, problem, submit } = useForm({
  read: () => null,
  async save() {
    const { damagedKeptIn } = await replace();
    const before = damagedKeptIn
      ? `The damaged one is kept in ${damagedKeptIn}.`
      : 'The one before it is under Data, Backups.';
    reloadSaying(`The workspace is now ${source}. ${before}`);
  },
});
</script>

<template>
  <ModalDialog :title :action :busy :problem :width="480" @submit="submit" @close="emit('close')">
    <p class="source">The whole workspace will be replaced with {{ source }}. {{ holdings }}</p>
    <p v-if="workspace.state" class="muted">
      What is saved now is backed up first, so you can go back to it. Edits that are not saved are dropped.
    </p>
    <p v-else class="muted">The damaged database is kept, in the folder “damaged” beside it.</p>
  </ModalDialog>
</template>

<style scoped>
.source {
  overflow-wrap: anywhere;
}
</style>
