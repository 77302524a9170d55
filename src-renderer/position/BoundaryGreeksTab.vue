<script setup lang="ts">
/** The boundary's own derivatives: by time and by the mix. */
import { computed } from 'vue';
import type { Subject } from '../boundary/edges.ts';
import { driftPicture } from '../boundary/time.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import type { Picture } from '../charts/picture.ts';
import type { AssetPair, OptionRequest, OptionValuation } from '../service/types.ts';
import BoundaryToday from './BoundaryToday.vue';
import { panelOf, useView } from './context.ts';
import { frameLabel } from './frames.ts';
import { mixGreekPicture, mixPicture } from './pictures/mix.ts';
import WindowsPanel from './WindowsPanel.vue';

const { request, pair, valuation } = defineProps<{
  request: OptionRequest;
  pair: AssetPair;
  valuation: OptionValuation;
  subject: Subject;
  pending: boolean;
}>();
const hasMix = computed(() => valuation.views.includes('mix'));

const time = useView(
  () => request,
  () => ({ kind: 'time' }),
);
const drift = panelOf(time, driftPicture);
const mix = useView(
  () => request,
  () => (hasMix.value ? { kind: 'mix', ...pair } : null),
);
const slope = panelOf(mix, (view, subject, palette) => mixGreekPicture(view, 'slope', subject, palette));
const curvature = panelOf(mix, (view, subject, palette) => mixGreekPicture(view, 'curvature', subject, palette));
const levels = panelOf(mix, mixPicture);

const onItsDay = computed(() => {
  const { view, subject } = mix.drawn.value ?? {};
  return view && subject && view.times[0] > 0 ? ` Both charts are of ${frameLabel(view.times, 0, subject)}.` : '';
});
/** With no boundary today the notice above says why, and a panel with nothing to draw gives up its room. */
const isLeftOut = ({ picture }: { picture: Picture | null }) => !!valuation.option.outlook && !!picture?.empty;
</script>

<template>
  <div class="panels">
    <WindowsPanel
      v-if="valuation.option.outlook"
      :drawn="time.drawn.value"
      :pending="time.pending.value"
      :problem="time.problem.value"
    />
    <BoundaryToday v-else :boundary="valuation.result.boundary" :subject :pending />
    <ChartPanel
      v-if="!isLeftOut(drift)"
      title="Drift"
      explanation="How far the boundary moves in a day. It races near expiry, and before an ex-date."
      v-bind="drift"
    />
  </div>
  <div v-if="hasMix" class="panels">
    <ChartPanel
      v-if="isLeftOut(slope)"
      title="Against the mix"
      explanation="The level at which exercise starts. It is not known precisely enough here to give its slope."
      v-bind="levels"
    />
    <ChartPanel
      v-else
      title="Slope"
      :explanation="`The boundary’s change for one more point of this pair’s value.${onItsDay}`"
      v-bind="slope"
    />
    <ChartPanel
      v-if="!isLeftOut(curvature)"
      title="Curvature"
      explanation="The change in that slope for one more such point."
      v-bind="curvature"
    />
  </div>
</template>
