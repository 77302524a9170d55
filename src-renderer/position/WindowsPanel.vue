<script setup lang="ts">
/** For an option with no boundary today: each stretch of time in which it has one. */
import { computed } from 'vue';
import { DAYS_PER_YEAR } from '../../src-main/common/dates.ts';
import { decimalsFor, errorSize, fixed } from '../../src-main/common/numbers.ts';
import { dayOf, NEVER_EXERCISED, type Drawn, type Subject } from '../boundary/edges.ts';
import FigurePanel from '../components/FigurePanel.vue';
import type { TimeView } from '../service/types.ts';
import { windowsOf, type Window } from './windows.ts';

const { drawn } = defineProps<{ drawn: Drawn<TimeView> | null; pending: boolean; problem: string | null }>();

const windows = computed(() => (drawn ? windowsOf(drawn.view) : []));
const drifts = computed(() => windows.value.map(({ dTime }) => dTime && dTime / DAYS_PER_YEAR));
const hasDrift = computed(() => drifts.value.some((drift) => drift !== null));
const levels = computed(() => windows.value.map(({ edge }) => edge.level));

function when({ from, to, eve }: Window, subject: Subject): string {
  const [first, last] = [dayOf(subject, from), dayOf(subject, to)];
  if (eve) return `Eve of ${first}`;
  if (first === last) return first;
  const year = last.slice(last.lastIndexOf(' '));
  return `${first.endsWith(year) ? first.slice(0, -year.length) : first} to ${last}`;
}
</script>

<template>
  <FigurePanel
    title="Windows of exercise"
    explanation="When exercising can be optimal, and the boundary as each window opens."
    :pending
    :ready="drawn !== null"
    :message="problem ?? (drawn && windows.length === 0 ? NEVER_EXERCISED : null)"
  >
    <div v-if="drawn" class="scroll" role="region" aria-label="Dates and levels" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">When</th>
            <th scope="col">
              Exercise <small>{{ drawn.subject.currency }}</small>
            </th>
            <th scope="col">
              Error <small>{{ drawn.subject.currency }}</small>
            </th>
            <th v-if="hasDrift" scope="col">
              Drift <small>{{ drawn.subject.currency }} / day</small>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(each, i) in windows" :key="i" :class="{ unsettled: !each.edge.reliable }">
            <th scope="row">{{ when(each, drawn.subject) }}</th>
            <td>{{ each.side }} {{ fixed(levels[i], decimalsFor(levels, 4)) }}</td>
            <td class="muted">± {{ errorSize(each.edge.error) }}</td>
            <td v-if="hasDrift">{{ fixed(drifts[i], decimalsFor(drifts, 3)) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </FigurePanel>
</template>
