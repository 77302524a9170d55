<script setup lang="ts">
/** The portfolio's risk as it is, and after the planned trades. */
import { computed } from 'vue';
import { figureOf, GREEKS, unitOf } from '../../src-main/common/measures.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import type { HedgePlan, RiskLeft } from '../service/types.ts';

const { plan, currency } = defineProps<{ plan: HedgePlan; currency: string }>();

const measures = computed(() => {
  const measure = (label: string, unit: string, explanation: string, of: (risk: RiskLeft) => number) => ({
    label,
    unit,
    explanation,
    before: of(plan.before),
    after: of(plan.after),
  });
  const daily = `${currency} / day`;
  return [
    measure('Delta risk', daily, 'Standard deviation of a day’s P&L from delta.', (risk) => risk.deltaDeviation),
    measure('Gamma risk', daily, 'The same from gamma and cross-gamma.', (risk) => risk.gammaDeviation),
    ...GREEKS.map((greek) =>
      measure(greek.label, unitOf(greek, currency), greek.meaning, (risk) => figureOf(risk.totals, greek.key)),
    ),
  ];
});
</script>

<template>
  <section class="panel padded stack left" aria-labelledby="risk-left">
    <h2 id="risk-left">
      Risk left after these trades <span class="hint">Gamma here is each name’s own and the cross-gamma together.</span>
    </h2>
    <dl>
      <div v-for="{ label, unit, explanation, before, after } in measures" :key="label">
        <dt>
          {{ label }} <span class="hint">{{ unit }}</span>
        </dt>
        <dd class="amount">{{ fixed(after, 1) }}</dd>
        <dd>now {{ fixed(before, 1) }}</dd>
        <dd class="hint">{{ explanation }}</dd>
      </div>
    </dl>
  </section>
</template>

<style scoped>
.left.stack {
  flex: none;
  gap: 6px;
}
dl {
  display: grid;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: 14px;
}
.amount {
  font-size: 18px;
  font-weight: 600;
}
</style>
