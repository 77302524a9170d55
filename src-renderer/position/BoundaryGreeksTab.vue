<script setup lang="ts">
/** The boundary's own derivatives: by time and by the mix. */
import { computed } from 'vue';
import ChartPanel from '../charts/ChartPanel.vue';
import type { AssetPair, OptionRequest, OptionValuation } from '../service/types.ts';
import BoundaryToday from './BoundaryToday.vue';
import { panelOf, useView } from './context.ts';
import type { Subject } from './pictures/edges.ts';
import { mixGreekPicture } from './pictures/mix.ts';
import { driftPicture } from './pictures/time.ts';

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
</script>

<template>
  <div class="panels">
    <BoundaryToday :boundary="valuation.result.boundary" :subject :pending />
    <ChartPanel title="Drift" explanation="How far the boundary moves in a day. It races near expiry." v-bind="drift" />
  </div>
  <div v-if="hasMix" class="panels">
    <ChartPanel
      title="Slope"
      explanation="The boundary’s change for one more point of this pair’s value."
      v-bind="slope"
    />
    <ChartPanel title="Curvature" explanation="The change in that slope for one more such point." v-bind="curvature" />
  </div>
</template>
