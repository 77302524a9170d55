<script setup lang="ts">
/** The frame of a chart or a table: its title, its one-line explanation, and what stands in while there is nothing. */
import { useId } from 'vue';
import EmptyState from './EmptyState.vue';

defineProps<{
  title: string;
  explanation: string;
  /** A newer answer is on its way. What is shown, if anything, is marked stale. */
  pending?: boolean;
  /** Whether the slot has anything to show. */
  ready: boolean;
  /** Shown in place of the slot: why there is nothing. */
  message?: string | null;
}>();
const titleId = useId();
</script>

<template>
  <figure class="panel padded stack fill" :aria-labelledby="titleId" :aria-busy="pending">
    <figcaption>
      <div class="row">
        <h2 :id="titleId" class="truncate">{{ title }}</h2>
        <span v-if="pending && ready" class="badge tone-warning">Stale</span>
        <slot v-if="ready && !message" name="actions" />
      </div>
      <p class="hint">{{ explanation }}</p>
    </figcaption>
    <EmptyState v-if="message" title="Nothing to show" :advice="message" />
    <div v-else-if="ready" class="stack fill content" :class="{ faded: pending }"><slot /></div>
    <p v-else class="waiting muted">Computing…</p>
  </figure>
</template>

<style scoped>
figure.stack,
.content.stack {
  gap: 6px;
}
.faded {
  opacity: 0.45;
}
.waiting {
  margin: auto;
}
</style>
