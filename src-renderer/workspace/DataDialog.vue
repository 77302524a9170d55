<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../components/ModalDialog.vue';
import TabStrip from '../components/TabStrip.vue';
import BackupsPanel from './BackupsPanel.vue';
import DeletedPanel from './DeletedPanel.vue';
import WorkspacePanel from './WorkspacePanel.vue';

const TABS = [
  { value: 'deleted', label: 'Recently deleted' },
  { value: 'backups', label: 'Backups' },
  { value: 'workspace', label: 'Workspace' },
] as const;

const emit = defineEmits<{ close: [] }>();
const tab = ref<(typeof TABS)[number]['value']>('deleted');
</script>

<template>
  <ModalDialog title="Data" :width="880" @close="emit('close')">
    <TabStrip v-model="tab" class="panes" label="Data" :tabs="TABS">
      <DeletedPanel v-if="tab === 'deleted'" />
      <BackupsPanel v-else-if="tab === 'backups'" />
      <WorkspacePanel v-else />
    </TabStrip>
  </ModalDialog>
</template>

<style scoped>
/* One height for all the tabs, so that the strip does not move under the pointer. */
.panes {
  height: 460px;
}
</style>
