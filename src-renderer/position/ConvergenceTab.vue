<script setup lang="ts">
import { computed } from 'vue';
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import type { Result } from '../service/types.ts';
import { convergencePicture } from './pictures/convergence.ts';

const { result } = defineProps<{ result: Result; pending: boolean }>();
const picture = computed(() => convergencePicture(result.boundary?.sweeps ?? [], palette.value));
</script>

<template>
  <ChartPanel
    title="Convergence"
    explanation="How much each sweep of the solver still changed the boundary. It stops once the change no longer matters to the price."
    :picture
    :pending
  />
</template>
