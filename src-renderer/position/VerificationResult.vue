<script setup lang="ts">
import { computed } from 'vue';
import { fixed, percent } from '../../src-main/common/numbers.ts';
import { dayOf, type Subject } from '../boundary/edges.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import FactRow from '../components/FactRow.vue';
import type { Result } from '../service/types.ts';
import { palette } from '../state/theme.ts';
import {
  boundsPicture,
  bracketsPrice,
  hedgeErrorPicture,
  REBALANCING,
  timingPicture,
} from './pictures/verification.ts';

const HEDGE_FIGURES = { mean: 'Mean', standardDeviation: 'St. dev.', low: '5% worst', high: '5% best' };

const { result, subject } = defineProps<{ result: Result; subject: Subject; stale: boolean }>();
const bounds = computed(() => result.bounds);
const hedging = computed(() => result.hedging);
const holds = computed(() => bounds.value && bracketsPrice(bounds.value, result.price, result.errorEstimate));
</script>

<template>
  <p v-if="!bounds" class="notice tone-warning">
    No bounds could be simulated for this option. {{ result.warnings.join(' ') }}
  </p>
  <div v-else class="panels bounds" :class="{ unsettled: stale }">
    <section class="panel padded stack verdict" aria-label="Bounds">
      <p class="notice" :class="holds ? 'tone-good' : 'tone-danger'" role="status">
        <strong>{{ holds ? 'The price lies within its bounds' : 'The price lies outside its bounds' }}</strong>{{
          holds ? ', allowing for their errors.' : '. Do not trade on it.'
        }}
      </p>
      <dl class="facts">
        <FactRow label="Lower bound" :unit="subject.currency" :error="fixed(bounds.lowerError, 5)">{{
          fixed(bounds.lower, 4)
        }}</FactRow>
        <FactRow label="Price" :unit="subject.currency" :error="fixed(result.errorEstimate, 5)">{{
          fixed(result.price, 4)
        }}</FactRow>
        <FactRow label="Upper bound" :unit="subject.currency" :error="fixed(bounds.upperError, 5)">{{
          fixed(bounds.upper, 4)
        }}</FactRow>
        <FactRow label="Gap" unit="of the price">{{
          percent((bounds.upper - bounds.lower) / result.price, 2)
        }}</FactRow>
      </dl>
    </section>
    <ChartPanel
      title="Bounds against the price"
      explanation="Following the boundary earns the lower; no way of exercising beats the upper."
      :picture="boundsPicture(bounds, result.price, subject, palette)"
    />
  </div>
  <div v-if="hedging" class="panels" :class="{ unsettled: stale }">
    <ChartPanel
      title="Hedging error"
      :explanation="`The profit of one long option on one unit, delta hedged, on ${fixed(hedging.paths, 0)} paths.`"
      :picture="hedgeErrorPicture(hedging.errors, subject, palette)"
    >
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">In {{ subject.currency }}</th>
            <th v-for="label in HEDGE_FIGURES" :key="label" scope="col">{{ label }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="error in hedging.errors" :key="error.rebalancing">
            <th scope="row">{{ REBALANCING[error.rebalancing] }}</th>
            <td v-for="(label, key) in HEDGE_FIGURES" :key="label">{{ fixed(error[key], 3) }}</td>
          </tr>
        </tbody>
      </table>
    </ChartPanel>
    <ChartPanel
      title="Early exercise"
      explanation="When the paths reach the boundary, under the pricing measure."
      :picture="timingPicture(hedging.earlyExercise, subject, palette)"
    >
      <dl class="facts">
        <FactRow label="Chance of early exercise">{{ percent(hedging.earlyExercise.probability) }}</FactRow>
        <FactRow v-if="hedging.earlyExercise.meanTime !== null" label="Its average date">{{
          dayOf(subject, hedging.earlyExercise.meanTime)
        }}</FactRow>
      </dl>
    </ChartPanel>
  </div>
</template>

<style scoped>
.panels.bounds {
  flex: 0 0 196px;
}
.verdict.stack {
  flex: 0 0 330px;
  gap: 6px;
}
</style>
