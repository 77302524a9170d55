<script setup lang="ts">
/** A label, a control and the control's problem. The slot receives the attributes that tie the three together. */
import { useId } from 'vue';
import FieldNote from './FieldNote.vue';

defineProps<{ label: string; problem?: string; warning?: string; hint?: string; hideLabel?: boolean }>();
const id = useId();
</script>

<template>
  <div class="field">
    <label :for="id" :class="hideLabel ? 'visually-hidden' : 'hint'">{{ label }}</label>
    <slot
      :control="{
        id,
        'aria-invalid': !!problem,
        'aria-describedby': problem || warning || hint ? `${id}-note` : undefined,
      }"
    />
    <FieldNote :id="`${id}-note`" :problem :warning :hint />
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 2px;
  min-width: 0;
}
</style>
