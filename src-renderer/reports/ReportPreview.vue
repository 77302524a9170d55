<script setup lang="ts">
/** What the report will hold, a section to a tab. */
import { computed, ref } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import TabStrip from '../components/TabStrip.vue';
import type { ReportPreview } from '../service/types.ts';
import ReportChart from './ReportChart.vue';
import ReportSummary from './ReportSummary.vue';
import ReportTable from './ReportTable.vue';

const BOUNDARIES = 'Boundaries';

const { report } = defineProps<{ report: ReportPreview }>();
const tabs = computed(() =>
  [...report.sections.map(({ title }) => title), BOUNDARIES].map((title) => ({ value: title, label: title })),
);
const wanted = ref('');
/** A report need not have the section that the one before it had. */
const tab = computed({
  get: () => (tabs.value.find(({ value }) => value === wanted.value) ?? tabs.value[0]).value,
  set: (title) => (wanted.value = title),
});
const section = computed(() => report.sections.find(({ title }) => title === tab.value));
</script>

<template>
  <TabStrip v-model="tab" class="fill" label="Preview" :tabs>
    <div v-if="section" class="stack fill scroll pages">
      <ReportSummary v-if="section === report.sections[0]" :report />
      <ReportTable v-for="table in section.tables" :key="table.title" :table />
    </div>
    <template v-else-if="report.charted.length > 0">
      <p class="hint">
        The options nearest to exercise. A put is exercised once its level falls to the line, and a call once it rises
        to it.
      </p>
      <div class="fill scroll charts">
        <ReportChart
          v-for="{ position, levelName } in report.charted"
          :key="position.id"
          :position
          :level-title="`${levelName} (${report.currency})`"
        />
      </div>
    </template>
    <EmptyState
      v-else
      class="panel"
      title="No boundary is charted"
      advice="Charts are of the options that can be exercised early. Choose how many under “Boundary charts”."
    />
  </TabStrip>
</template>

<style scoped>
.pages.stack {
  gap: 8px;
}
.charts {
  display: grid;
  grid-auto-rows: 330px;
  grid-template-columns: repeat(auto-fill, minmax(420px, 1fr));
  gap: 10px;
}
</style>
