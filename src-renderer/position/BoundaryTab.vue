<script setup lang="ts">
import { computed } from 'vue';
import { dayOf } from '../boundary/edges.ts';
import { timePicture } from '../boundary/time.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import SliderField from '../components/SliderField.vue';
import type { AssetPair, OptionRequest, ViewKind } from '../service/types.ts';
import { panelOf } from './context.ts';
import { describeMovers } from './distance.ts';
import { useFrames } from './frames.ts';
import MovesPanel from './MovesPanel.vue';
import { planePicture } from './pictures/plane.ts';
import { useViewOrWhatIf } from './what-if/views.ts';

const { request, pair, views } = defineProps<{
  request: OptionRequest;
  pair: AssetPair;
  views: ViewKind[];
  noneToday: boolean;
}>();

const time = useViewOrWhatIf(
  () => request,
  () => (views.includes('time') ? { kind: 'time' } : null),
);
const timePanel = panelOf(time, timePicture);

const plane = useViewOrWhatIf(
  () => request,
  () => (views.includes('plane') ? { kind: 'plane', ...pair } : null),
  (base) => ({ firstFrameOnly: true, keepRanges: base && [base.firstRange, base.secondRange] }),
);
const { index, stop, slider } = useFrames(
  () => plane.book.value,
  ({ sheets }) => sheets.length > 0,
);
const planePanel = panelOf(plane, (view, subject, palette, base) =>
  planePicture(view, subject.baseDate ? 0 : index.value, subject, palette, base),
);
/** A what-if's plane has one date, which the Time slider sets. */
const whatIfDay = computed(() => {
  const { view, subject } = plane.drawn.value ?? {};
  return view && subject?.baseDate ? dayOf(subject, view.frames[0].time) : null;
});

function planeExplanation(): string {
  const { view, subject } = plane.drawn.value ?? {};
  const times = view?.frames.map((frame) => frame.time) ?? [];
  const shown = subject?.baseDate ? 0 : index.value;
  const day = subject && times[shown] > 0 ? ` on ${dayOf(subject, times[shown])}` : '';
  return `Exercise when the two spots lie in the shaded region${day}.`;
}

function timeExplanation(): string {
  const { view, subject } = time.drawn.value ?? {};
  if (!view || !subject || subject.names.length === 1) return 'The levels at which exercising is optimal on each date.';
  return `Where to exercise on each date, by a move of ${describeMovers(view.assets, subject.names)}.`;
}
</script>

<template>
  <div class="panels">
    <div class="stack fill">
      <ChartPanel
        v-if="views.includes('time')"
        :title="time.titled('Against time')"
        :explanation="timeExplanation()"
        v-bind="timePanel"
      />
      <MovesPanel
        v-if="views.includes('moves') && (request.terms.legs.length > 1 || !views.includes('time'))"
        :request
        :optional="noneToday && views.includes('time')"
      />
    </div>
    <ChartPanel
      v-if="views.includes('plane')"
      :title="plane.titled('In the plane of two spots')"
      :explanation="planeExplanation()"
      v-bind="planePanel"
    >
      <p v-if="whatIfDay"><span class="hint">Date</span> {{ whatIfDay }}</p>
      <SliderField v-else v-model="stop" v-bind="slider" />
    </ChartPanel>
  </div>
</template>
