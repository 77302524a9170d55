<script setup lang="ts">
import { counted } from '../../src-main/common/text.ts';

defineProps<{ hidden: number }>();
const emit = defineEmits<{ more: [] }>();
</script>

<template>
  <p v-if="hidden > 0" class="row hint padded">
    The largest come first. The totals include {{ counted(hidden, 'more line') }}.
    <button class="quiet" data-more-rows @click="emit('more')">Show more</button>
  </p>
</template>
