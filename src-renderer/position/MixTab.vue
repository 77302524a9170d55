<script setup lang="ts">
import ChartPanel from '../charts/ChartPanel.vue';
import SliderField from '../components/SliderField.vue';
import type { AssetPair, OptionRequest, ViewKind } from '../service/types.ts';
import { panelOf, useView } from './context.ts';
import { useFrames } from './frames.ts';
import { mixPicture } from './pictures/mix.ts';
import { simplexPicture } from './pictures/simplex.ts';

const { request, pair, views } = defineProps<{ request: OptionRequest; pair: AssetPair; views: ViewKind[] }>();

const mix = useView(
  () => request,
  () => (views.includes('mix') ? { kind: 'mix', ...pair } : null),
);
const mixPanel = panelOf(mix, mixPicture);

const simplex = useView(
  () => request,
  () => (views.includes('simplex') ? { kind: 'simplex' } : null),
);
const { index, stop, slider } = useFrames(
  () => simplex.drawn.value,
  ({ edges }) => edges.some(Boolean),
);
const simplexPanel = panelOf(simplex, (view, subject, palette) => simplexPicture(view, index.value, subject, palette));
</script>

<template>
  <div class="panels">
    <ChartPanel
      v-if="views.includes('mix')"
      title="Against the mix"
      explanation="The level at which exercise starts, as the mix of names shifts."
      v-bind="mixPanel"
    />
    <ChartPanel
      v-if="views.includes('simplex')"
      title="Over every mix"
      explanation="The boundary for each way of sharing the value among the three names."
      v-bind="simplexPanel"
    >
      <SliderField v-model="stop" v-bind="slider" />
    </ChartPanel>
  </div>
</template>
