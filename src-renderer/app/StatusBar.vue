<script setup lang="ts">
import { useBook } from '../book/store.ts';
import SelectField from '../components/SelectField.vue';
import { useMessages } from '../state/messages.ts';
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace } from '../state/workspace.ts';

const THEMES = [
  { value: 'system', label: 'System' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

const book = useBook();
const messages = useMessages();
const navigation = useNavigation();
const workspace = useWorkspace();
</script>

<template>
  <footer class="row" :class="{ failed: messages.current?.failed }">
    <p role="status" :class="messages.current?.failed ? 'problem' : 'truncate'">{{ messages.current?.text }}</p>
    <button v-if="messages.current?.undoable" class="quiet" @click="messages.undoLast">Undo</button>
    <button v-if="messages.current?.failed" class="quiet" @click="messages.dismiss">Dismiss</button>
    <span class="push" />
    <label v-if="book.pending" class="row hint valuing">Valuing the book <progress :value="book.progress" /></label>
    <button
      class="quiet"
      title="Recently deleted, backups and workspace files"
      @click="navigation.open({ name: 'data' })"
    >
      Data
    </button>
    <button class="quiet" @click="navigation.open({ name: 'keys' })">Keys</button>
    <SelectField
      class="theme"
      label="Theme"
      inline
      :options="THEMES"
      :model-value="workspace.settings.theme ?? 'system'"
      @update:model-value="(theme) => workspace.choose({ theme })"
    />
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  min-height: 30px;
  padding: 0 14px;
  border-top: 1px solid var(--line);
  background: var(--panel);
  font-size: 12px;
}
.failed {
  background: var(--danger-wash);
}
.valuing,
.theme {
  flex: none;
}
.theme :deep(select) {
  height: 24px;
}
</style>
