<script setup lang="ts">
/** The one line under a field: its problem, or else a doubt about it, or else a hint. */

defineProps<{ problem?: string; warning?: string; hint?: string }>();
</script>

<template>
  <p v-if="problem || warning || hint" :class="problem ? 'problem' : warning ? 'warning' : 'hint'">
    {{ problem || warning || hint }}
  </p>
</template>

<style scoped>
p {
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}
.warning {
  color: var(--warning);
  font-size: 12px;
}
</style>
