<script setup lang="ts">
/** The scenarios to tick for comparison, and the saved runs to open. */
import { shallowRef } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { counted } from '../../src-main/common/text.ts';
import type { Scenario } from '../service/types.ts';
import ScenarioDialog from './ScenarioDialog.vue';
import { MOST_COMPARED, useScenarios } from './store.ts';

const scenarios = useScenarios();
const editing = shallowRef<{ start: Scenario | null; replaces: boolean } | null>(null);
const isChosen = (scenario: Scenario) => scenarios.chosen.includes(scenario);

function toggle({ name }: Scenario) {
  scenarios.toggle(name);
  scenarios.openRun(null);
}
</script>

<template>
  <div class="stack">
    <section class="panel list fill" aria-labelledby="scenario-list">
      <div class="row heading">
        <h2 id="scenario-list">
          Compare <span class="hint">up to {{ MOST_COMPARED }}</span>
        </h2>
        <button class="quiet push" @click="editing = { start: null, replaces: false }">New scenario</button>
      </div>
      <p v-if="scenarios.problem" class="problem padded">{{ scenarios.problem }}</p>
      <ul class="scroll">
        <li v-for="scenario in scenarios.all" :key="scenario.name">
          <label class="row">
            <input
              type="checkbox"
              :checked="isChosen(scenario)"
              :disabled="!isChosen(scenario) && scenarios.chosen.length >= MOST_COMPARED"
              @change="toggle(scenario)"
            />
            <span class="two-lines" :title="scenario.name">{{ scenario.name }}</span>
          </label>
          <div class="actions">
            <button
              v-if="scenario.id !== null"
              class="quiet"
              :aria-label="`Edit ${scenario.name}`"
              @click="editing = { start: scenario, replaces: true }"
            >
              Edit
            </button>
            <button
              class="quiet"
              :aria-label="`Copy ${scenario.name}`"
              @click="editing = { start: scenario, replaces: false }"
            >
              Copy
            </button>
            <button
              v-if="scenario.id !== null"
              class="quiet"
              :aria-label="`Delete ${scenario.name}`"
              @click="scenarios.remove('scenarios', scenario.id, scenario.name)"
            >
              Delete
            </button>
          </div>
          <p class="hint detail two-lines" :title="scenario.description">{{ scenario.description }}</p>
        </li>
      </ul>
    </section>
    <section class="panel list runs" aria-labelledby="run-list">
      <h2 id="run-list" class="row heading">Saved runs</h2>
      <p v-if="scenarios.runs.length === 0" class="hint padded">
        “Save run” keeps the figures on show, with their inputs.
      </p>
      <ul v-else class="scroll">
        <li v-for="run in scenarios.runs" :key="run.id" :class="{ open: run === scenarios.run }">
          <button
            class="quiet truncate title"
            :title="run.name"
            :aria-pressed="run === scenarios.run"
            @click="scenarios.openRun(run === scenarios.run ? null : run)"
          >
            {{ run.name }}
          </button>
          <div class="actions">
            <button
              class="quiet"
              :aria-label="`Delete ${run.name}`"
              @click="scenarios.remove('runs', run.id, run.name)"
            >
              Delete
            </button>
          </div>
          <p class="hint detail two-lines">
            {{ longDate(run.valuationDate) }}, {{ counted(run.scenarios.length, 'scenario') }}
          </p>
        </li>
      </ul>
    </section>
    <ScenarioDialog v-if="editing" v-bind="editing" @close="editing = null" />
  </div>
</template>

<style scoped>
.list {
  display: flex;
  flex-direction: column;
}
.runs {
  flex: none;
  max-height: 32%;
}
.heading {
  flex: none;
  height: 32px;
  padding: 0 4px 0 10px;
  border-bottom: 1px solid var(--line);
}
ul {
  padding: 0;
  list-style: none;
}
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  padding: 2px 4px 4px 10px;
  border-bottom: 1px solid var(--line);
}
li.open {
  background: var(--accent-wash);
}
button.title {
  padding: 0;
  text-align: left;
}
.actions button {
  padding: 0 3px;
  font-size: 11px;
}
.detail {
  grid-column: 1 / -1;
  font-size: 11px;
}
</style>
