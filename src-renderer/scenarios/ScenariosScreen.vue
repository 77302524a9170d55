<script setup lang="ts">
import { computed, ref } from 'vue';
import { useNavigation } from '../app/navigation.ts';
import { useWorkspace } from '../app/workspace.ts';
import BookGate from '../book/BookGate.vue';
import EmptyState from '../components/EmptyState.vue';
import { longDate } from '../format/dates.ts';
import ConventionsDialog from './ConventionsDialog.vue';
import SaveRunDialog from './SaveRunDialog.vue';
import ScenarioList from './ScenarioList.vue';
import ScenarioTabs from './ScenarioTabs.vue';
import { useScenarios } from './store.ts';

const workspace = useWorkspace();
const navigation = useNavigation();
const scenarios = useScenarios();
const run = computed(() => scenarios.run);
const dialog = ref<'run' | 'conventions' | null>(null);
void scenarios.refresh();

const savedAt = (instant: string) =>
  new Date(instant).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1>Scenarios</h1>
      <p class="muted">What happens to the portfolio, and to its exercise boundaries, if the market moves.</p>
      <button class="push" @click="dialog = 'conventions'">Conventions</button>
      <button class="primary" :disabled="!scenarios.request || run !== null" @click="dialog = 'run'">Save run…</button>
    </div>
    <div class="panels">
      <ScenarioList class="list" />
      <div class="stack fill">
        <template v-if="run">
          <div class="notice tone-info row">
            <p class="fill">
              <strong>Saved run: {{ run.name }}.</strong> {{ run.portfolio }} on {{ longDate(run.valuationDate) }}, with
              {{ run.calibration }} · v{{ run.calibrationVersion }}. Saved {{ savedAt(run.createdAt) }} by engine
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
          <EmptyState
            v-else-if="!workspace.market"
            class="panel"
            title="No calibration"
            advice="A scenario needs a market to shock."
          >
            <button @click="navigation.screen = 'market'">Go to Market</button>
          </EmptyState>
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
  width: 250px;
}
</style>
