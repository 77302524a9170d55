<script setup lang="ts">
/** An option's price, distance to exercise and Greeks, and how they were computed. The slot holds its actions. */
import { computed } from 'vue';
import { errorSize, fixed } from '../../src-main/common/numbers.ts';
import FactRow from '../components/FactRow.vue';
import { ACCURACIES, labelOf, METHODS } from '../ticket/choices.ts';
import type { Valued } from './context.ts';
import ExerciseNotice from './ExerciseNotice.vue';
import { factsOf, priceFact } from './facts.ts';

const { valued, stale } = defineProps<{
  valued: Valued;
  stale: boolean;
  /** Of the valuation that will replace this one. */
  progress: number | null;
}>();

const valuation = computed(() => valued.valuation);
const option = computed(() => valued.valuation.option);
const price = computed(() => priceFact(valued));
const unsettled = computed(() => stale || valued.valuation.provisional);
</script>

<template>
  <section class="panel padded scroll stack" aria-label="Figures" tabindex="0">
    <div v-if="unsettled" class="row">
      <span class="badge" :class="stale ? 'tone-warning' : 'tone-info'">{{ stale ? 'Stale' : 'Provisional' }}</span>
      <progress v-if="progress !== null" class="fill" :value="progress" aria-label="Valuation" />
    </div>
    <div class="row" :class="{ unsettled }">
      <dl class="fill">
        <dt class="hint">{{ price.label }} ({{ price.unit }})</dt>
        <dd>
          <span class="price">{{ price.text }}</span>
          <span class="hint" title="The estimate of its numerical error"> ± {{ errorSize(option.errorEstimate) }}</span>
        </dd>
      </dl>
      <slot />
    </div>
    <ExerciseNotice v-if="!stale" :valuation :terms="valued.terms" />
    <p v-for="warning in option.warnings" :key="warning" class="notice tone-warning">{{ warning }}</p>
    <dl v-for="(group, i) in factsOf(valued)" :key="i" class="facts" :class="{ unsettled }">
      <FactRow v-for="{ text, ...fact } in group" :key="fact.label" v-bind="fact">{{ text }}</FactRow>
    </dl>
    <p v-if="valuation.standardErrors" class="hint">
      Simulated: ± after a Greek is a standard error, of the sampling alone, and overstated where names are added up.
    </p>
    <dl class="facts">
      <FactRow label="Method" :explanation="option.methodReason">{{ labelOf(METHODS, option.method) }}</FactRow>
      <FactRow label="Accuracy">
        {{ valuation.provisional ? 'Fast, for now' : labelOf(ACCURACIES, valued.terms.accuracy) }}
        <span class="hint">in {{ fixed(option.elapsedMs / 1000, 3) }} s</span>
      </FactRow>
    </dl>
  </section>
</template>

<style scoped>
section.stack {
  gap: 6px;
}
.price {
  font-size: 22px;
  font-weight: 600;
}
.facts {
  padding-top: 4px;
  border-top: 1px solid var(--line);
}
.notice {
  font-size: 12px;
}
</style>
