<script setup lang="ts">
/** The correlations, as a heat map or as figures to edit. */
import { computed, ref, watch } from 'vue';
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { matrixPicture } from '../charts/matrix.ts';
import { nothingToDraw } from '../charts/picture.ts';
import TabStrip from '../components/TabStrip.vue';
import type { FormHints } from '../forms/form.ts';
import { createReader } from '../forms/reader.ts';
import CorrelationFigures from './CorrelationFigures.vue';
import { CORRELATION_FIELD, nameOf, readCorrelation, type AssetDraft } from './draft.ts';

const TABS = [
  { value: 'map', label: 'Correlation map' },
  { value: 'figures', label: 'Edit correlations' },
] as const;

const { hints } = defineProps<{ hints: FormHints }>();
const assets = defineModel<AssetDraft[]>({ required: true });
const tab = ref<(typeof TABS)[number]['value']>('map');

const picture = computed(() => {
  if (assets.value.length < 2) return nothingToDraw('One name has no correlations. Add another.');
  const reader = createReader();
  const values = readCorrelation(assets.value, reader);
  if (reader.slips.length > 0)
    return nothingToDraw('Some correlations are missing. Type them under “Edit correlations”.');
  const names = assets.value.map(nameOf);
  return matrixPicture(
    { names, values, unit: 'Correlation', range: [-1, 1], decimals: 2, printUpTo: 16 },
    palette.value,
  );
});

// A problem with a figure must not hide behind the other tab.
watch(
  () => hints.hintWithin(CORRELATION_FIELD),
  (problem) => problem && (tab.value = 'figures'),
  { immediate: true },
);
</script>

<template>
  <TabStrip v-model="tab" label="Correlation" :tabs="TABS">
    <ChartPanel
      v-if="tab === 'map'"
      title="Correlation"
      explanation="How closely each pair’s returns move together, from −1 to 1."
      :picture
    />
    <CorrelationFigures v-else v-model="assets" :hints />
  </TabStrip>
</template>
