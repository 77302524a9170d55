<script setup lang="ts">
/** A row for each method: its price, boundary, Greeks and time, or why it has none. */
import { computed } from 'vue';
import { dateAfter } from '../../../src-main/common/dates.ts';
import { GREEKS, unitOf } from '../../../src-main/common/measures.ts';
import { decimalsFor, errorSize, fixed, NO_FIGURE, significant } from '../../../src-main/common/numbers.ts';
import { whenNext } from '../../format/outlook.ts';
import type { Comparison, Disagreement, MethodName, MethodRow } from '../../service/types.ts';
import { labelOf, METHODS } from '../../ticket/choices.ts';

const { comparison, date, running } = defineProps<{
  comparison: Comparison;
  currency: string;
  date: string;
  running: boolean;
}>();
type Valued = Extract<MethodRow, { state: 'valued' }>;

const valued = computed(() => comparison.rows.filter((row) => row.state === 'valued'));
/** Enough digits to show methods parting, the same down a column. */
const column = (figure: (row: Valued) => number | undefined, digits: number) => (row: Valued) =>
  fixed(figure(row), decimalsFor(valued.value.map(figure), digits));
const edgeOf = ({ boundary, result }: Valued) =>
  result.boundary?.next ?? (boundary.state === 'drawn' ? boundary.today : null);
const price = column((row) => row.result.price, 6);
const level = column((row) => edgeOf(row)?.level, 5);
const greeks = GREEKS.map((greek) => ({ ...greek, text: column((row) => row.figures[greek.key], 4) }));

const isApart = (method: MethodName, figure: Disagreement['figure']) =>
  comparison.disagreements.some((apart) => apart.figure === figure && apart.methods.includes(method));

function boundaryNote(row: Valued): string {
  const edge = edgeOf(row);
  if (edge) return `± ${errorSize(edge.error)}`;
  if (row.boundary.state !== 'pending') return '';
  return running ? 'drawing…' : 'cancelled';
}

function nextDay({ result }: Valued): string | undefined {
  const next = result.boundary?.next;
  return next ? whenNext({ ...next, date: dateAfter(date, next.time) }) : undefined;
}

const seconds = (ms: number) => fixed(ms / 1000, 2);
</script>

<template>
  <div class="panel scroll" role="region" aria-label="The methods" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th class="text" scope="col">Method</th>
          <th scope="col" title="Of one option on one unit of the underlying, with the method’s own error estimate.">
            Price <small>{{ currency }} ± error</small>
          </th>
          <th scope="col" title="Today’s nearest edge of the exercise region, or the next where today has none.">
            Boundary <small>{{ currency }} ± error</small>
          </th>
          <th v-for="greek in greeks" :key="greek.key" scope="col" :title="`For the whole position. ${greek.meaning}`">
            {{ greek.label }} <small>{{ unitOf(greek, currency) }}</small>
          </th>
          <th scope="col" title="Computing the price, the Greeks and today’s boundary, summed over the workers.">
            Time <small>seconds</small>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in comparison.rows" :key="row.method">
          <th scope="row">{{ labelOf(METHODS, row.method) }}</th>
          <template v-if="row.state === 'valued'">
            <td :class="{ apart: isApart(row.method, 'price') }">
              {{ price(row) }} <small>± {{ errorSize(row.result.errorEstimate) }}</small>
            </td>
            <td
              :class="{ apart: isApart(row.method, 'boundary') }"
              :title="row.boundary.state === 'none' ? row.boundary.reason : undefined"
            >
              {{ edgeOf(row) ? level(row) : NO_FIGURE }} <small>{{ boundaryNote(row) }}</small>
              <small v-if="nextDay(row)">{{ nextDay(row) }}</small>
            </td>
            <td v-for="{ key, text } in greeks" :key>
              {{ text(row) }} <small v-if="row.standardErrors">± {{ significant(row.standardErrors[key], 2) }}</small>
            </td>
            <td>{{ seconds(row.result.elapsedMs) }}</td>
          </template>
          <td v-else class="text muted reason" :colspan="greeks.length + 3">
            <template v-if="row.state === 'running'">{{ running ? 'Running…' : 'Cancelled.' }}</template>
            <span v-else :class="{ problem: row.state === 'failed' }">{{ row.reason }}</span>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.panel {
  flex: none;
}
.figures :is(th, td) {
  padding: 2px 8px;
}
tbody :is(th, td) {
  vertical-align: top;
}
tbody small {
  display: block;
  color: var(--muted);
  font-size: 11px;
  line-height: 12px;
}
.figures .reason {
  white-space: normal;
}
.apart {
  background: var(--warning-wash);
  font-weight: 600;
}
</style>
