<script setup lang="ts">
defineProps<{ outcome: { text: string; failed: boolean } | null }>();
</script>

<template>
  <p v-if="outcome" class="notice" :class="outcome.failed ? 'tone-danger' : 'tone-good'" role="alert">
    {{ outcome.text }}
  </p>
</template>
