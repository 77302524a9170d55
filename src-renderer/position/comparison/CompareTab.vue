<script setup lang="ts">
import { computed } from 'vue';
import { palette } from '../../state/theme.ts';
import ChartPanel from '../../charts/ChartPanel.vue';
import EmptyState from '../../components/EmptyState.vue';
import type { OptionRequest } from '../../service/types.ts';
import { subjectOf } from '../context.ts';
import { findingsOf, verdictOf } from './findings.ts';
import MethodTable from './MethodTable.vue';
import { curvesOf, gapPicture, overlayPicture } from './pictures.ts';
import { useComparisons } from './store.ts';

const ABOUT =
  'Values this option by every method that applies, at its own accuracy, and shows where they differ by more than their error estimates.';

const { id, request } = defineProps<{ id: number; request: OptionRequest }>();
const { answer, pending, problem, progress, run, cancel } = useComparisons().of(id);
const stale = computed(() => JSON.stringify(answer.value?.input) !== JSON.stringify(request));

const shown = computed(() => {
  if (!answer.value) return null;
  const { value: comparison, input } = answer.value;
  const [subject, curves] = [subjectOf(input), curvesOf(comparison.rows)];
  const isWhole = comparison.rows.every((row) =>
    row.state === 'valued' ? row.boundary.state !== 'pending' : row.state !== 'running',
  );
  const charts = curves.length > 0 && {
    reference: curves[0].label,
    overlay: overlayPicture(curves, subject, palette.value),
    gaps: gapPicture(curves, subject, palette.value),
  };
  return { comparison, subject, isWhole, charts, verdict: verdictOf(comparison), findings: findingsOf(comparison) };
});
</script>

<template>
  <template v-if="shown">
    <div v-if="pending" class="notice tone-info row">
      <p>Comparing…</p>
      <progress :value="progress" aria-label="Comparison" />
      <button class="quiet push" @click="cancel">Cancel</button>
    </div>
    <div v-else-if="stale || !shown.isWhole" class="notice tone-warning row">
      <p v-if="stale"><strong>Stale.</strong> The position, the calibration or the date has changed since.</p>
      <p v-else>The comparison was cancelled before every method had finished.</p>
      <button class="quiet push" @click="run(request)">Compare again</button>
    </div>
    <p v-else class="notice" :class="`tone-${shown.verdict.tone}`" role="status">{{ shown.verdict.text }}</p>
    <MethodTable
      :class="{ unsettled: stale }"
      :comparison="shown.comparison"
      :currency="shown.subject.currency"
      :date="shown.subject.date"
      :running="pending"
    />
    <ul v-if="shown.findings.length > 0" class="scroll hint" aria-label="Findings" tabindex="0">
      <li v-for="finding in shown.findings" :key="finding">{{ finding }}</li>
    </ul>
    <div v-if="shown.charts" class="panels">
      <ChartPanel
        title="Boundaries"
        explanation="Where each method would exercise, at today’s mix."
        :picture="shown.charts.overlay"
        :pending="stale"
      />
      <ChartPanel
        title="Differences"
        :explanation="`Each boundary less that of ${shown.charts.reference}.`"
        :picture="shown.charts.gaps"
        :pending="stale"
      />
    </div>
  </template>
  <EmptyState
    v-else
    class="panel"
    :title="problem ? 'The methods could not be compared' : 'Not compared yet'"
    :advice="problem ?? ABOUT"
  >
    <button class="primary" :disabled="pending" @click="run(request)">Compare methods</button>
  </EmptyState>
</template>

<style scoped>
ul {
  flex: none;
  max-height: 60px;
  padding-left: 18px;
}
.panels {
  min-height: 250px;
}
</style>
