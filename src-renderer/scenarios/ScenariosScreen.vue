<script setup lang="ts">
import { computed, ref } from 'vue';
import { dateAndTime, longDate } from '../../src-main/common/dates.ts';
import { useWorkspace } from '../state/workspace.ts';
import BookGate from '../book/BookGate.vue';
import { useBook } from '../book/store.ts';
import NoCalibration from '../market/NoCalibration.vue';
import ConventionsDialog from './ConventionsDialog.vue';
import SaveRunDialog from './SaveRunDialog.vue';
import ScenarioList from './ScenarioList.vue';
import ScenarioTabs from './ScenarioTabs.vue';
import { useScenarios } from './store.ts';

const workspace = useWorkspace();
const book = useBook();
const scenarios = useScenarios();
const run = computed(() => scenarios.run);
const dialog = ref<'run' | 'conventions' | null>(null);
void scenarios.refresh();
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1>Scenarios</h1>
      <p class="muted">What happens to the portfolio, and to its exercise boundaries, if the market moves.</p>
      <button class="push" @click="dialog = 'conventions'">Conventions</button>
      <button
        class="primary"
        :disabled="!scenarios.request || run !== null || book.lines.length === 0"
        @click="dialog = 'run'"
      >
        Save run…
      </button>
    </div>
    <div class="panels">
      <ScenarioList class="list" />
      <div class="stack fill">
        <template v-if="run">
          <div class="notice tone-info row">
            <p class="fill">
              <strong>Saved run: {{ run.name }}.</strong> {{ run.portfolio }} on {{ longDate(run.valuationDate) }}, with
              {{ run.calibration }} · v{{ run.calibrationVersion }}. Saved {{ dateAndTime(run.createdAt) }} by engine
              {{ run.engineVersion }}.
              <template v-if="run.engineVersion !== workspace.state?.engineVersion">
                Its tables are as saved; charts and grids are redrawn by engine {{ workspace.state?.engineVersion }}.
              </template>
            </p>
            <button @click="scenarios.openRun(null)">Close run</button>
          </div>
          <ScenarioTabs :key="run.id" />
        </template>
        <BookGate v-else>
          <ScenarioTabs v-if="scenarios.request" :key="workspace.portfolio?.id" />
          <NoCalibration v-else-if="!workspace.market" />
          <progress v-else-if="!scenarios.problem" aria-label="Loading" />
        </BookGate>
      </div>
    </div>
    <SaveRunDialog v-if="dialog === 'run' && scenarios.request" :request="scenarios.request" @close="dialog = null" />
    <ConventionsDialog v-if="dialog === 'conventions'" @close="dialog = null" />
  </div>
</template>

<style scoped>
.list {
  flex: none;
  width: max(250px, 15vw);
}
</style>
