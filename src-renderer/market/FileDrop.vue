<script setup lang="ts">
/** Takes files by drop or by the system's dialog. */
import { ref, useTemplateRef } from 'vue';
import { messageOf } from '../service/client.ts';
import type { FileBytes } from '../service/types.ts';
import { readFiles } from './files.ts';

const files = defineModel<FileBytes[]>({ required: true });
const input = useTemplateRef<HTMLInputElement>('input');
const problem = ref<string | null>(null);

async function take(chosen: FileList | null | undefined) {
  if (!chosen?.length) return;
  try {
    files.value = await readFiles([...chosen]);
    problem.value = null;
  } catch (error) {
    problem.value = messageOf(error);
  }
  // So that choosing the same file again, once it is mended, is a change.
  if (input.value) input.value.value = '';
}
</script>

<template>
  <div class="drop row" :class="{ roomy: files.length === 0 }" @drop.prevent.stop="take($event.dataTransfer?.files)">
    <button type="button" autofocus @click="input?.click()">Choose files…</button>
    <input ref="input" type="file" multiple hidden accept=".csv,.tsv,.txt" @change="take(input?.files)" />
    <p v-if="files.length > 0" class="truncate">{{ files.map((file) => file.name).join(', ') }}</p>
    <p v-else class="muted">or drop them here: daily prices, with a date column and a column for each name.</p>
  </div>
  <p v-if="problem" class="notice tone-danger" role="alert">{{ problem }}</p>
</template>

<style scoped>
.drop {
  padding: 8px;
  border: 1px dashed var(--line-strong);
  border-radius: 6px;
}
.roomy {
  justify-content: center;
  padding: 56px 8px;
}
</style>
