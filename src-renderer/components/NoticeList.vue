<script setup lang="ts">
/** Sentences from the service, each on a line of its own. */

defineProps<{ notices: readonly string[] | undefined; tone: 'info' | 'warning' }>();
</script>

<template>
  <p v-for="notice in notices" :key="notice" class="notice" :class="`tone-${tone}`">{{ notice }}</p>
</template>
