<script setup lang="ts">
/** Every saved version with its source, date and fit. One of them is compared with the one in use. */
import { computed, ref } from 'vue';
import { dateAndTime, longDate } from '../../src-main/common/dates.ts';
import { fixed, NO_FIGURE } from '../../src-main/common/numbers.ts';
import { useMessages } from '../state/messages.ts';
import { useWorkspace, versionName } from '../state/workspace.ts';
import EmptyState from '../components/EmptyState.vue';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { CalibrationSummary } from '../service/types.ts';
import ComparisonPanel from './ComparisonPanel.vue';
import { describeFit } from './sources.ts';
import { useMarket } from './store.ts';

const workspace = useWorkspace();
const market = useMarket();
const picked = ref<number>();

/** Until one is picked: the version that this one came from, or else the newest other. */
const otherId = computed(() => {
  const others = workspace.calibrations.map(({ id }) => id).filter((id) => id !== workspace.calibrationId);
  const wanted = [picked.value, workspace.calibration?.source.basedOn];
  return wanted.find((id) => id !== undefined && others.includes(id)) ?? others.at(0) ?? null;
});
const other = useLatest(
  () => otherId.value,
  (id: number, signal) => call('calibrations.get', { id }, { signal }),
);

const fitsOf = ({ source }: CalibrationSummary) => source.fits?.toReversed().map(describeFit).join(' ') ?? NO_FIGURE;

const use = (calibrationId: number) => workspace.choose({ calibrationId }).catch(useMessages().fail);
</script>

<template>
  <section class="panel scroll versions" aria-label="Versions">
    <table class="figures">
      <thead>
        <tr>
          <th class="text name" scope="col">Version</th>
          <th class="date" scope="col">Spots as of</th>
          <th class="saved" scope="col">Saved</th>
          <th class="small" scope="col">Names</th>
          <th class="text" scope="col">Source</th>
          <th class="text" scope="col">Fit</th>
          <th class="text small" scope="col">Compare</th>
          <th class="small" scope="col"><span class="visually-hidden">Use</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="version in workspace.calibrations" :key="version.id">
          <th class="truncate" scope="row" :title="versionName(version)">{{ versionName(version) }}</th>
          <td>{{ longDate(version.asOf) }}</td>
          <td>{{ dateAndTime(version.createdAt) }}</td>
          <td>{{ fixed(version.assetCount, 0) }}</td>
          <td class="text truncate" :title="market.sourceOf(version)">{{ market.sourceOf(version) }}</td>
          <td class="text truncate" :title="fitsOf(version)">{{ fitsOf(version) }}</td>
          <td class="text">
            <input
              v-if="version.id !== workspace.calibrationId"
              type="radio"
              name="compared"
              :aria-label="`Compare with ${versionName(version)}`"
              :checked="version.id === otherId"
              @change="picked = version.id"
            />
          </td>
          <td>
            <span v-if="version.id === workspace.calibrationId" class="badge tone-info">In use</span>
            <button v-else class="quiet" :aria-label="`Use ${versionName(version)}`" @click="use(version.id)">
              Use
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
  <p v-if="other.problem.value" class="notice tone-danger" role="alert">{{ other.problem.value }}</p>
  <ComparisonPanel
    v-else-if="other.answer.value && workspace.calibration"
    :first="other.answer.value.value"
    :second="workspace.calibration"
    :pending="other.stale.value"
  />
  <EmptyState
    v-else-if="otherId === null"
    class="panel"
    title="Nothing to compare with"
    advice="Save a second version to see what changed."
  />
</template>

<style scoped>
.versions {
  flex: none;
  max-height: 176px;
}
table {
  table-layout: fixed;
}
td {
  padding-block: 0;
}
tbody tr {
  height: 29px;
}
.name {
  width: 220px;
}
.date {
  width: 100px;
}
.saved {
  width: 140px;
}
.small {
  width: 70px;
}
</style>
