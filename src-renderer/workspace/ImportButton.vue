<script setup lang="ts">
/** Chooses a workspace file, has it checked, and asks before importing it. */
import { shallowRef, useTemplateRef } from 'vue';
import { readFiles } from '../market/files.ts';
import { call } from '../service/connection.ts';
import type { FileBytes, WorkspaceContents } from '../service/types.ts';
import type { useAction } from './action.ts';
import ReplaceDialog from './ReplaceDialog.vue';

const { act } = defineProps<{ act: ReturnType<typeof useAction>['act'] }>();
const input = useTemplateRef<HTMLInputElement>('input');
const checked = shallowRef<{ file: FileBytes; contents: WorkspaceContents } | null>(null);
const importing = (file: FileBytes) => () => call('workspace.import', { file });

function take() {
  const files = [...(input.value?.files ?? [])];
  // So that choosing the same file again is a change.
  if (input.value) input.value.value = '';
  if (files.length === 0) return;
  void act(async () => {
    const [file] = await readFiles(files);
    checked.value = { file, contents: await call('workspace.preview', { file }) };
    return undefined;
  });
}
</script>

<template>
  <button type="button" @click="input?.click()">Import a workspace…</button>
  <input ref="input" type="file" hidden accept=".frontfix,.db" @change="take" />
  <ReplaceDialog
    v-if="checked"
    title="Import this workspace?"
    action="Import"
    :source="`the one in ${checked.file.name}`"
    :contents="checked.contents"
    :replace="importing(checked.file)"
    @close="checked = null"
  />
</template>
