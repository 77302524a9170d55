<script setup lang="ts">
/** The option as the sliders would have it, beside the book's figures. */
import { computed } from 'vue';
import { captionOf } from '../../../src-main/common/dates.ts';
import { fixed, signed } from '../../../src-main/common/numbers.ts';
import MeaningsList from '../../components/MeaningsList.vue';
import NoticeList from '../../components/NoticeList.vue';
import ExerciseNotice from '../ExerciseNotice.vue';
import type { Valued } from '../context.ts';
import { comparedRows, profitOf, statusOf } from './figures.ts';
import { describeSettlement, useWhatIf } from './state.ts';

/** A smaller error would print as none at all. */
const LEAST_ERROR = 0.01;

const { base, isBaseUnsettled } = defineProps<{ base: Valued; isBaseUnsettled: boolean }>();
const { shown, lagging, pending, progress, problem } = useWhatIf();

const isProvisional = computed(() => isBaseUnsettled || shown.value?.provisional);
const unsettled = computed(() => lagging.value || isProvisional.value);
const profit = computed(() => shown.value && profitOf(base.valuation, shown.value));
const moved = computed(() => {
  const { valuation, subject, input } = shown.value ?? {};
  return valuation && subject && input ? { valuation, subject, terms: input.terms } : null;
});
const status = computed(() => statusOf(shown.value, base.terms.quantity));
const rows = computed(() => comparedRows(base, moved.value));
const outlook = computed(() => captionOf(moved.value?.valuation.option.outlook) ?? '');
const notices = computed(() => [...(shown.value?.notices ?? []), ...(moved.value?.valuation.option.warnings ?? [])]);
</script>

<template>
  <section class="panel padded scroll stack tone-what-if" aria-label="What-if figures" tabindex="0">
    <div class="row heading">
      <span class="badge">What if</span>
      <span v-if="shown && lagging" class="badge tone-warning">Stale</span>
      <span v-else-if="shown && isProvisional" class="badge tone-info">Provisional</span>
      <progress v-if="pending && unsettled" class="fill" :value="progress" aria-label="What-if" />
      <span v-else class="hint">Not the book’s figures</span>
    </div>
    <p v-if="problem" class="notice tone-danger" role="alert">
      <strong>Not valued.</strong> {{ problem }} Move a slider back, or choose Reset.
    </p>
    <dl v-else :class="{ unsettled }">
      <dt class="row hint">
        P&amp;L against the book ({{ base.subject.currency }})
        <span v-if="shown" class="badge push" :class="`tone-${lagging ? 'plain' : status.tone}`">{{
          status.label
        }}</span>
      </dt>
      <dd v-if="profit">
        <span class="profit">{{ signed(profit.pnl, 2) }}</span>
        <span class="hint" title="An upper estimate of its numerical error">
          ± {{ fixed(Math.max(profit.error, LEAST_ERROR), 2) }}</span
        >
      </dd>
      <dd v-else class="profit">Valuing…</dd>
    </dl>
    <p v-if="shown?.settlement" class="notice tone-info" :class="{ unsettled }">
      {{ describeSettlement(shown.settlement) }} The P&amp;L counts its payoff of {{ fixed(shown.settlement.cash, 2) }}
      {{ base.subject.currency }}.
    </p>
    <NoticeList :notices tone="warning" />
    <table class="figures" :class="{ unsettled }">
      <thead>
        <tr>
          <th class="text" scope="col">Figure</th>
          <th scope="col">Book</th>
          <th scope="col">What if</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ label, unit, explanation, before, after } in rows" :key="label" :title="explanation">
          <th scope="row">
            {{ label }} <span class="hint">{{ unit }}</span>
          </th>
          <td class="muted">{{ before }}</td>
          <td class="after">{{ after }}</td>
        </tr>
      </tbody>
    </table>
    <ExerciseNotice v-if="moved && !lagging" :valuation="moved.valuation" :terms="moved.terms" what-if />
    <p v-if="outlook" class="hint" :class="{ unsettled }">{{ outlook }}</p>
    <p v-if="moved?.valuation.standardErrors" class="hint">Simulated: small differences may be noise.</p>
    <MeaningsList :meanings="rows.filter(({ explanation }) => explanation)" />
  </section>
</template>

<style scoped>
section.stack {
  gap: 6px;
  border-color: var(--tone);
  box-shadow: inset 0 3px var(--tone);
}
.tone-plain {
  --tone: var(--text);
  --tone-wash: var(--line);
}
.heading {
  flex: none;
  height: 22px;
}
.profit {
  font-size: 22px;
  font-weight: 600;
}
.figures :is(th, td) {
  padding: 1px 0 1px 8px;
}
.figures th:first-child {
  width: 100%;
  padding-left: 0;
  overflow-wrap: anywhere;
  white-space: normal;
}
.figures thead th {
  position: static;
  background: none;
}
th .hint {
  display: block;
  font-size: 11px;
  line-height: 12px;
}
td {
  height: 26px;
  min-width: 78px;
}
.after {
  font-weight: 600;
}
:deep(.notice) {
  font-size: 12px;
}
</style>
