<script setup lang="ts">
import { computed } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import BookGate from '../book/BookGate.vue';
import EmptyState from '../components/EmptyState.vue';
import SelectField from '../components/SelectField.vue';
import NoCalibration from '../market/NoCalibration.vue';
import { useScenarioAnswer } from '../scenarios/asking.ts';
import ScenarioList from '../scenarios/ScenarioList.vue';
import { useScenarios } from '../scenarios/store.ts';
import { call } from '../service/connection.ts';
import type { ReportFormat, ReportPreview as Preview, ReportRequest } from '../service/types.ts';
import ReportPreview from './ReportPreview.vue';
import { CHART_COUNTS, useReports } from './store.ts';

const FORMATS: { format: ReportFormat; label: string; hint: string }[] = [
  { format: 'csv', label: 'CSV', hint: 'A row for each figure, at full precision.' },
  { format: 'xlsx', label: 'Excel', hint: 'A sheet for each table, and the Greeks by position and name in each case.' },
  { format: 'pdf', label: 'PDF', hint: 'What the preview shows, on numbered pages.' },
];
const CHARTS = CHART_COUNTS.map((value) => ({ value, label: value === 0 ? 'None' : `Nearest ${value}` }));

const [workspace, scenarios, reports] = [useWorkspace(), useScenarios(), useReports()];
void scenarios.refresh();

const { value, input, pending, stale, progress, problem } = useScenarioAnswer<ReportRequest, Preview>(
  (source) => ({ source, charts: reports.charts }),
  (request, signal, { report }) =>
    call('reports.preview', request, { signal, onEvent: (event) => report(event.progress) }),
);
/** Only what the preview shows can be exported. */
const previewed = computed(() => (stale.value ? undefined : input.value));
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1>Reports</h1>
      <p class="muted truncate">What to send to the risk manager.</p>
      <span class="push" />
      <template v-if="reports.pending">
        <label class="row hint">Exporting <progress :value="reports.progress" /></label>
        <button @click="reports.cancel">Cancel</button>
      </template>
      <SelectField v-model="reports.charts" label="Boundary charts" inline :options="CHARTS" />
      <button
        v-for="{ format, label, hint } in FORMATS"
        :key="format"
        :class="{ primary: format === 'pdf' }"
        :title="hint"
        :disabled="!previewed || reports.pending"
        @click="previewed && reports.run({ ...previewed, format })"
      >
        Export {{ label }}
      </button>
    </div>
    <p v-if="reports.problem" class="notice tone-danger" role="alert">The export failed. {{ reports.problem }}</p>
    <div class="panels">
      <ScenarioList class="list" />
      <div class="stack fill" :aria-busy="pending">
        <component :is="scenarios.run ? 'div' : BookGate" :class="scenarios.run && 'stack fill'">
          <EmptyState v-if="problem" class="panel" title="The report could not be made" :advice="problem" />
          <NoCalibration v-else-if="!scenarios.run && !workspace.market" />
          <template v-else>
            <div class="row">
              <h2 class="truncate">{{ value?.title }}</h2>
              <span v-if="scenarios.run" class="badge tone-info">From a saved run</span>
              <span v-if="stale" class="badge tone-warning">Stale</span>
              <label v-if="pending" class="row hint push">Valuing <progress :value="progress" /></label>
            </div>
            <template v-if="value">
              <p v-if="value.notices.length > 0" class="notice tone-warning scroll notices" tabindex="0">
                {{ value.notices.join(' ') }}
              </p>
              <ReportPreview :report="value" :class="{ unsettled: stale }" />
            </template>
          </template>
        </component>
      </div>
    </div>
  </div>
</template>

<style scoped>
.list {
  flex: 0 0 max(250px, 15vw);
}
.notices {
  flex: none;
  max-height: 68px;
}
</style>
