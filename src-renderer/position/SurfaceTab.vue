<script setup lang="ts">
import { computed, ref } from 'vue';
import ChartPanel from '../charts/ChartPanel.vue';
import SliderField from '../components/SliderField.vue';
import type { AssetPair, OptionRequest } from '../service/types.ts';
import { panelOf, useView } from './context.ts';
import { surfacePicture } from './pictures/surface.ts';

const { request, pair } = defineProps<{ request: OptionRequest; pair: AssetPair }>();
const when = computed(() =>
  Array.isArray(request.terms.exercise) ? 'the exercise dates; between them there is none' : 'time',
);
const turn = ref(35);
const mix = useView(
  () => request,
  () => ({ kind: 'mix', ...pair }),
);
const panel = panelOf(mix, (view, subject, palette) => surfacePicture(view, turn.value, subject, palette));
</script>

<template>
  <ChartPanel
    title="Boundary surface"
    :explanation="`The level at which exercise starts, over the mix and ${when}. Drag to turn it, scroll to zoom.`"
    v-bind="panel"
  >
    <SliderField v-model="turn" label="Turn" :min="-180" :max="180" :reading="`${turn}°`" />
  </ChartPanel>
</template>
