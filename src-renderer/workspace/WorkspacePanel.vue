<script setup lang="ts">
import { saveFile } from '../components/save-file.ts';
import { call } from '../service/connection.ts';
import { useAction } from './action.ts';
import ActionOutcome from './ActionOutcome.vue';
import ImportButton from './ImportButton.vue';
import ResetButton from './ResetButton.vue';

const { busy, outcome, act } = useAction();

async function exportAll() {
  const file = await call('workspace.export', {});
  return (await saveFile(file)) ? `Exported ${file.name}.` : undefined;
}
</script>

<template>
  <div class="ways">
    <button type="button" :aria-disabled="busy" @click="act(exportAll)">Export the workspace…</button>
    <p class="muted">
      Writes one file with every portfolio, calibration, price history, scenario and saved run, and all that was
      deleted. It is not encrypted.
    </p>
    <ImportButton :act />
    <p class="muted">Replaces this workspace with the one in such a file. You see what it holds first.</p>
    <ResetButton />
    <p class="muted">Replaces this workspace with the sample book. Like an import, it backs up what is here first.</p>
  </div>
  <progress v-if="busy" aria-label="Working on the file" />
  <ActionOutcome :outcome />
</template>

<style scoped>
.ways {
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: center;
  gap: 18px 14px;
  padding: 8px 0;
}
</style>
