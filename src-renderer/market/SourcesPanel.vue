<script setup lang="ts">
/** The fits behind a calibration, and the price history that it keeps. */
import { computed } from 'vue';
import { listed } from '../../src-main/common/text.ts';
import EmptyState from '../components/EmptyState.vue';
import FigurePanel from '../components/FigurePanel.vue';
import TextTable from '../components/TextTable.vue';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { MarketDraft } from './draft.ts';
import FitSummary from './FitSummary.vue';
import { SERIES_COLUMNS } from './sources.ts';

const { draft } = defineProps<{ draft: MarketDraft }>();
const { answer, pending, problem } = useLatest(
  () => draft.basedOn ?? null,
  (id: number, signal) => call('calibrations.history', { id }, { signal }),
);
const kept = computed(() => answer.value?.value ?? []);
const absence = computed(() =>
  pending.value || kept.value.length > 0
    ? null
    : 'No history is kept. Load daily prices and save, to have value at risk.',
);
</script>

<template>
  <div class="sources fill">
    <section class="panel padded scroll stack fits" aria-label="Fits" tabindex="0">
      <EmptyState
        v-if="draft.fits.length === 0"
        title="No fit"
        advice="These figures did not come from files. To fit them, load a price history or add a chain, above."
      />
      <p v-else class="hint">
        The fits as they were made, the oldest first. A figure typed since then takes their place.
      </p>
      <FitSummary v-for="(fit, i) in draft.fits" :key="i" :fit>
        <p class="hint">From {{ listed(fit.files) }}</p>
      </FitSummary>
    </section>
    <FigurePanel
      title="Price history"
      explanation="The adjusted closes kept with the saved version, for value at risk."
      :pending
      :ready="kept.length > 0"
      :message="problem ?? absence"
    >
      <TextTable label="Kept prices" named :rows="kept" :columns="SERIES_COLUMNS" />
    </FigurePanel>
  </div>
</template>

<style scoped>
.sources {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 440px;
  gap: 10px;
}
.fits.stack {
  gap: 14px;
}
</style>
