<script setup lang="ts">
/** The boundary's level, drift, gradient and Hessian at today's mix. */
import { computed } from 'vue';
import { DAYS_PER_YEAR } from '../../src-main/common/dates.ts';
import { decimalsFor, fixed, significant } from '../../src-main/common/numbers.ts';
import type { Subject } from '../boundary/edges.ts';
import { DRIFT_DECIMALS } from '../boundary/time.ts';
import FactRow from '../components/FactRow.vue';
import FigurePanel from '../components/FigurePanel.vue';
import type { BoundarySummary } from '../service/types.ts';
import { MIX_POINT } from './pictures/mix.ts';

const NO_LEVEL = 'These figures need a basket with positive weights that has a boundary today.';

const { boundary, subject } = defineProps<{
  boundary: BoundarySummary | undefined;
  subject: Subject;
  pending: boolean;
}>();

const others = computed(() => subject.names.slice(1));
const gradient = computed(() => boundary?.gradient?.map((slope) => slope * MIX_POINT) ?? []);
const hessian = computed(() => boundary?.hessian?.map((row) => row.map((bend) => bend * MIX_POINT ** 2)) ?? []);
const decimals = computed(() => [decimalsFor(gradient.value, 4), decimalsFor(hessian.value.flat(), 3)]);
</script>

<template>
  <FigurePanel
    :class="{ narrow: others.length === 0 }"
    :title="others.length > 0 ? 'At today’s mix' : 'Today'"
    :explanation="
      others.length > 0
        ? `Its slope and curvature as a name takes one point of the value from ${subject.names[0]}.`
        : 'Where exercise starts today, and how fast that changes.'
    "
    :pending
    ready
    :message="typeof boundary?.level === 'number' ? null : NO_LEVEL"
  >
    <dl class="facts">
      <FactRow label="Boundary" :unit="subject.currency" explanation="The level at which exercise starts.">{{
        significant(boundary?.level, 6)
      }}</FactRow>
      <FactRow label="Drift" :unit="`${subject.currency} / day`" explanation="How far it moves as one day passes.">{{
        fixed(boundary?.dTime && boundary.dTime / DAYS_PER_YEAR, DRIFT_DECIMALS)
      }}</FactRow>
    </dl>
    <p v-for="note in boundary?.notes" :key="note" class="hint">{{ note }}</p>
    <div v-if="gradient.length > 0" class="scroll" role="region" aria-label="Gradient and Hessian" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">Share of</th>
            <th scope="col">
              Gradient <small>{{ subject.currency }} / point</small>
            </th>
            <th v-for="(_, j) in hessian" :key="j" scope="col">
              Hessian × {{ others[j] }} <small>{{ subject.currency }} / point²</small>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(slope, i) in gradient" :key="i">
            <th scope="row">{{ others[i] }}</th>
            <td>{{ fixed(slope, decimals[0]) }}</td>
            <td v-for="(bend, j) in hessian[i]" :key="j">{{ fixed(bend, decimals[1]) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </FigurePanel>
</template>

<style scoped>
figure.narrow {
  flex: 0 0 290px;
}
</style>
