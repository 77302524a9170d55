<script setup lang="ts">
/** Sentences from the service, each on a line of its own. */
import { withLongDates } from '../format/dates.ts';

defineProps<{ notices: readonly string[] | undefined; tone: 'info' | 'warning' }>();
</script>

<template>
  <p v-for="notice in notices" :key="notice" class="notice" :class="`tone-${tone}`">{{ withLongDates(notice) }}</p>
</template>
