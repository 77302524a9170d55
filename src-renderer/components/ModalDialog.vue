<script setup lang="ts">
/** A form in a modal dialog. The browser's own element traps the focus and closes on Escape. */
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';

const {
  width = 440,
  action = '',
  problem = null,
} = defineProps<{
  title: string;
  width?: number;
  /** The label of the button that submits. Without it the dialog only closes. */
  action?: string;
  busy?: boolean;
  problem?: string | null;
}>();
const emit = defineEmits<{ close: []; submit: [] }>();

const dialog = useTemplateRef<HTMLDialogElement>('dialog');
const titleId = useId();
onMounted(() => dialog.value?.showModal());
// Closing it, rather than only removing it, hands the focus back to where it was.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog ref="dialog" :aria-labelledby="titleId" :style="{ width: `${width}px` }" @cancel.self.prevent="emit('close')">
    <form novalidate @submit.stop.prevent="!busy && emit('submit')">
      <h2 :id="titleId" class="truncate">{{ title }}</h2>
      <div class="body scroll"><slot /></div>
      <div class="actions row">
        <div class="fill">
          <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
          <slot v-else name="note" />
        </div>
        <button type="button" @click="emit('close')">{{ action ? 'Cancel' : 'Close' }}</button>
        <button v-if="action" class="primary" :aria-disabled="busy">{{ action }}</button>
      </div>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  max-width: calc(100vw - 32px);
  max-height: none;
  padding: 0;
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--panel);
  box-shadow: var(--shadow);
  color: inherit;
}
dialog::backdrop {
  background: rgb(10 14 20 / 45%);
}
form {
  display: flex;
  flex-direction: column;
  max-height: calc(100vh - 40px);
}
h2 {
  flex: none;
  padding: 12px 16px;
  border-bottom: 1px solid var(--line);
  font-size: 15px;
}
.body {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
  padding: 14px 16px;
}
.actions {
  padding: 10px 16px;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}
[aria-disabled='true'] {
  opacity: 0.6;
}
</style>
