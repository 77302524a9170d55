<script setup lang="ts">
import { computed } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import { call } from '../service/connection.ts';
import { createLatest } from '../service/latest.ts';
import { useAction } from './action.ts';
import ActionOutcome from './ActionOutcome.vue';
import BackupTable from './BackupTable.vue';

const { answer, problem, run } = createLatest((_: null, signal) => call('backups.list', {}, { signal }));
const list = computed(() => answer.value?.value);
const { busy, outcome, act } = useAction();
void run(null);

async function backUp() {
  await call('backups.create', {});
  await run(null);
  return 'Backed up.';
}
</script>

<template>
  <div class="row">
    <p class="muted fill">
      A backup is a copy of the whole workspace. One is taken daily, and before an upgrade or a replacement.
    </p>
    <button type="button" :aria-disabled="busy" @click="act(backUp)">Back up now</button>
  </div>
  <ActionOutcome :outcome />
  <EmptyState v-if="problem" title="The backups could not be listed" :advice="problem" />
  <BackupTable v-else-if="list?.backups.length" :backups="list.backups" />
  <EmptyState v-else-if="list" title="No backup yet" advice="Choose Back up now to take the first." />
  <p v-if="list" class="hint folder">
    They are in the folder “backups” in {{ list.folder }}. In case that disk fails, also export the workspace to another
    disk.
  </p>
</template>

<style scoped>
.folder {
  margin-top: auto;
  overflow-wrap: anywhere;
}
</style>
