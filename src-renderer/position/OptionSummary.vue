<script setup lang="ts">
/** An option's price, distance to exercise and Greeks, and how they were computed. The slot holds its actions. */
import { computed } from 'vue';
import { exerciseFlag } from '../book/lines.ts';
import FactRow from '../components/FactRow.vue';
import { GREEKS, unitOf } from '../format/measures.ts';
import { errorSize, fixed } from '../format/numbers.ts';
import type { OptionTerms, OptionValuation } from '../service/types.ts';
import { ACCURACIES, labelOf, METHODS } from '../ticket/choices.ts';
import { describeDistance } from './distance.ts';
import type { Subject } from './pictures/edges.ts';

/** A larger basket's deltas are under "Greeks by name" alone. */
const MAX_HEDGES_LISTED = 3;

const { valuation, subject, terms } = defineProps<{
  valuation: OptionValuation;
  subject: Subject;
  terms: OptionTerms;
  stale: boolean;
  /** Of the valuation that will replace this one. */
  progress: number | null;
}>();

const option = computed(() => valuation.option);
const flag = computed(() => exerciseFlag(option.value, terms.quantity));
const errors = computed(() => valuation.standardErrors?.figures);

const distance = computed(() => describeDistance(option.value, terms, subject));
const greeks = computed(() => GREEKS.filter(({ key }) => key !== 'correlationRisk' || subject.names.length > 1));
</script>

<template>
  <section class="panel padded scroll stack" aria-label="Figures" tabindex="0">
    <div v-if="stale || valuation.provisional" class="row">
      <span class="badge" :class="stale ? 'tone-warning' : 'tone-info'">{{ stale ? 'Stale' : 'Provisional' }}</span>
      <progress v-if="progress !== null" class="fill" :value="progress" aria-label="Valuation" />
    </div>
    <div class="row" :class="{ unsettled: stale || valuation.provisional }">
      <dl class="fill">
        <dt class="hint">Price ({{ subject.currency }} per unit)</dt>
        <dd>
          <span class="price">{{ fixed(valuation.result.price, terms.accuracy === 'high' ? 6 : 4) }}</span>
          <span class="hint" title="The estimate of its numerical error"> ± {{ errorSize(option.errorEstimate) }}</span>
        </dd>
      </dl>
      <slot />
    </div>
    <p v-if="flag && !stale" class="notice" :class="`tone-${flag.tone}`">
      <strong>{{ flag.label }}.</strong>
      {{ option.exerciseNow ? 'It is worth no more than its payoff.' : option.exDateWarning?.message }}
    </p>
    <p v-for="warning in option.warnings" :key="warning" class="notice tone-warning">{{ warning }}</p>
    <dl class="facts" :class="{ unsettled: stale || valuation.provisional }">
      <FactRow label="Value" :unit="subject.currency">{{ fixed(valuation.figures.value, 2) }}</FactRow>
      <FactRow label="Payoff now" :unit="`${subject.currency} per unit`">{{ fixed(option.intrinsic, 2) }}</FactRow>
      <FactRow :label="subject.levelName" :unit="subject.currency">{{ fixed(option.level, 2) }}</FactRow>
      <FactRow v-if="option.trigger" label="Boundary" :unit="subject.currency">{{
        fixed(option.trigger.level, 2)
      }}</FactRow>
      <FactRow label="To exercise" :explanation="distance.explanation">{{ distance.text }}</FactRow>
    </dl>
    <dl class="facts" :class="{ unsettled: stale || valuation.provisional }">
      <FactRow
        v-for="greek in greeks"
        :key="greek.key"
        :label="greek.label"
        :unit="unitOf(greek, subject.currency)"
        :explanation="greek.explanation"
        :error="errors && fixed(Math.abs(errors[greek.key]), 1)"
      >
        {{ fixed(valuation.figures[greek.key], 1) }}
      </FactRow>
    </dl>
    <dl
      v-if="subject.names.length <= MAX_HEDGES_LISTED"
      class="facts"
      :class="{ unsettled: stale || valuation.provisional }"
    >
      <FactRow
        v-for="{ name, deltaShares } in valuation.figures.exposures"
        :key="name"
        :label="`Delta in ${name}`"
        unit="shares"
      >
        {{ fixed(deltaShares, 1) }}
      </FactRow>
    </dl>
    <p v-if="errors" class="hint">Simulated: ± is a standard error, overstated where names are added up.</p>
    <dl class="facts">
      <FactRow label="Method" :explanation="option.methodReason">{{ labelOf(METHODS, option.method) }}</FactRow>
      <FactRow label="Accuracy">
        {{ valuation.provisional ? 'Fast, for now' : labelOf(ACCURACIES, terms.accuracy) }}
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
