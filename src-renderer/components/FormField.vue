<script setup lang="ts">
/** A label, a control and the control's problem. The slot receives the attributes that tie the three together. */
import { useId } from 'vue';

defineProps<{ label: string; problem?: string; hint?: string; hideLabel?: boolean }>();
const id = useId();
</script>

<template>
  <div class="field">
    <label :for="id" :class="hideLabel ? 'visually-hidden' : 'hint'">{{ label }}</label>
    <slot
      :control="{ id, 'aria-invalid': !!problem, 'aria-describedby': problem || hint ? `${id}-note` : undefined }"
    />
    <p v-if="problem || hint" :id="`${id}-note`" :class="problem ? 'problem' : 'hint'">{{ problem || hint }}</p>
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
p {
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
