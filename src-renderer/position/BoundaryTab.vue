<script setup lang="ts">
import ChartPanel from '../charts/ChartPanel.vue';
import SliderField from '../components/SliderField.vue';
import type { AssetPair, OptionRequest, ViewKind } from '../service/types.ts';
import { useView } from './context.ts';
import { describeMovers } from './distance.ts';
import { useFrames } from './frames.ts';
import MovesPanel from './MovesPanel.vue';
import { firstWithRegion, planePicture } from './pictures/plane.ts';
import { timePicture } from './pictures/time.ts';

const { request, pair, views } = defineProps<{ request: OptionRequest; pair: AssetPair; views: ViewKind[] }>();

const time = useView(
  () => request,
  () => (views.includes('time') ? { kind: 'time' } : null),
);
const timePanel = time.panel(timePicture);

const plane = useView(
  () => request,
  () => (views.includes('plane') ? { kind: 'plane', ...pair } : null),
);
const { index, slider } = useFrames(
  () => plane.drawn.value,
  () => Math.max(plane.drawn.value ? firstWithRegion(plane.drawn.value.view) : 0, 0),
);
const planePanel = plane.panel((view, subject, palette) => planePicture(view, index.value, subject, palette));

function timeExplanation(): string {
  const { view, subject } = time.drawn.value ?? {};
  if (!view || !subject || subject.names.length === 1) return 'The levels at which exercising is optimal on each date.';
  return `Where to exercise on each date, moving ${describeMovers(view.assets, subject.names)} from today.`;
}
</script>

<template>
  <div class="panels">
    <div class="stack fill">
      <ChartPanel
        v-if="views.includes('time')"
        title="Against time"
        :explanation="timeExplanation()"
        v-bind="timePanel"
      />
      <MovesPanel
        v-if="views.includes('moves') && (request.terms.legs.length > 1 || !views.includes('time'))"
        :request
      />
    </div>
    <ChartPanel
      v-if="views.includes('plane')"
      title="In the plane of two spots"
      explanation="Exercise when the two spots lie in the shaded region."
      v-bind="planePanel"
    >
      <SliderField v-model="index" v-bind="slider" />
    </ChartPanel>
  </div>
</template>
