<script setup lang="ts">
/** One of the boundaries that the PDF charts, from the same views. */
import { computed } from 'vue';
import { palette } from '../state/theme.ts';
import { titleOf } from '../book/lines.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { useScenarioAnswer } from '../scenarios/asking.ts';
import { boundariesPicture } from '../scenarios/pictures/boundaries.ts';
import { useScenarios } from '../scenarios/store.ts';
import { detailOf } from '../scenarios/terms-text.ts';
import { call } from '../service/connection.ts';
import type { Position } from '../service/types.ts';

const { position, levelTitle } = defineProps<{ position: Position; levelTitle: string }>();
const scenarios = useScenarios();
const { value, pending, problem } = useScenarioAnswer(
  (source) => ({ source, positionId: position.id }),
  (input, signal) => call('scenarios.boundaries', input, { signal }),
);
const picture = computed(() =>
  value.value ? boundariesPicture(value.value, scenarios.bookNames, levelTitle, palette.value) : null,
);
</script>

<template>
  <ChartPanel
    :title="`${position.id}. ${titleOf(position)}`"
    :explanation="detailOf(position)"
    :picture
    :pending
    :problem
  />
</template>
