<script setup lang="ts">
/** Stands where there is nothing to show, and says what to do about it. */

defineProps<{ title: string; advice?: string }>();
</script>

<template>
  <div class="empty fill">
    <p class="title">{{ title }}</p>
    <p v-if="advice" class="muted">{{ advice }}</p>
    <div v-if="$slots.default" class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 8px;
  padding: 20px;
  text-align: center;
}
p {
  max-width: 480px;
  overflow-wrap: anywhere;
}
.title {
  font-weight: 600;
}
</style>
