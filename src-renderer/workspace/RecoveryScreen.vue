<script setup lang="ts">
/** Stands in for the whole app when the workspace cannot be opened. */
import { computed } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import EmptyState from '../components/EmptyState.vue';
import { call } from '../service/connection.ts';
import { createLatest } from '../service/latest.ts';
import { useAction } from './action.ts';
import ActionOutcome from './ActionOutcome.vue';
import BackupTable from './BackupTable.vue';
import ImportButton from './ImportButton.vue';
import ResetButton from './ResetButton.vue';

defineProps<{ problem: string }>();
const workspace = useWorkspace();
const { answer, pending, run } = createLatest((_: null, signal) => call('backups.list', {}, { signal }));
const list = computed(() => answer.value?.value);
const { outcome, act } = useAction();
void run(null);
</script>

<template>
  <section v-if="list?.damaged" class="stack recovery">
    <h1>The database is damaged</h1>
    <p>
      Frontfix cannot read frontfix.db in {{ list.folder }}, and has left it as it is. Whichever way you go on, the
      damaged file is kept.
    </p>
    <template v-if="list.backups.length > 0">
      <h2>Restore a backup</h2>
      <p class="muted">The newest is first. Changes made after it was taken are not in it.</p>
      <BackupTable :backups="list.backups" />
    </template>
    <h2>{{ list.backups.length > 0 ? 'Or begin from elsewhere' : 'There is no backup: begin from elsewhere' }}</h2>
    <div class="row">
      <ImportButton :act />
      <ResetButton />
      <button class="push" @click="workspace.refresh">Try to open it again</button>
    </div>
    <ActionOutcome :outcome />
  </section>
  <EmptyState v-else-if="!pending" title="The workspace could not be opened" :advice="problem">
    <button @click="workspace.refresh">Try again</button>
  </EmptyState>
</template>

<style scoped>
.recovery {
  width: 880px;
  max-height: 100%;
  margin: auto;
  padding: 24px 0;
  overflow-wrap: anywhere;
}
h2 {
  margin-top: 10px;
}
</style>
