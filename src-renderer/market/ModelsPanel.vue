<script setup lang="ts">
/** Each name's model, the variance factor, and a picture of the chosen name's volatility. */
import { computed, ref } from 'vue';
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { nothingToDraw } from '../charts/picture.ts';
import type { FormHints } from '../forms/form.ts';
import { createReader } from '../forms/reader.ts';
import { followsFactor, nameOf, readAsset, type MarketDraft } from './draft.ts';
import { readVariance, type ModelKind } from './model-draft.ts';
import ModelRow from './ModelRow.vue';
import { modelPicture } from './pictures.ts';
import VariancePanel from './VariancePanel.vue';

const EXPLANATIONS: Record<ModelKind, string> = {
  lognormal: 'The volatility on each day, whatever the spot.',
  cev: 'The volatility at each spot: the name’s volatility × (spot / pivot)^(beta − 1). A beta below 1 gives a put skew.',
  localVol:
    'The volatility at each spot on a few dates, fitted to an option chain. It is about twice as steep as the smile.',
  variance: 'The root of the variance expected on each day. The variance itself moves at random about it.',
};

defineProps<{ hints: FormHints }>();
const draft = defineModel<MarketDraft>({ required: true });
const picked = ref(
  Math.max(
    0,
    draft.value.assets.findIndex(({ model }) => model.kind !== 'lognormal'),
  ),
);
const index = computed(() => Math.min(picked.value, draft.value.assets.length - 1));
const shown = computed(() => draft.value.assets[index.value]);

const picture = computed(() => {
  const read = createReader();
  const asOf = read.date('', draft.value.asOf);
  const asset = readAsset(shown.value, index.value, read);
  const factor = followsFactor(shown.value) ? readVariance(draft.value.variance, read) : undefined;
  if (read.slips.length > 0) return nothingToDraw('Fill in this name’s figures to see its volatility.');
  return modelPicture(asset, asOf, factor, palette.value);
});
</script>

<template>
  <div class="columns fill">
    <div class="stack">
      <section class="panel scroll fill" aria-label="Models">
        <table class="figures inputs">
          <thead>
            <tr>
              <th class="text" scope="col">Name</th>
              <th class="text kind" scope="col">Model</th>
              <th class="text" scope="col">Parameters</th>
            </tr>
          </thead>
          <tbody>
            <ModelRow
              v-for="(_, i) in draft.assets"
              :key="i"
              v-model="draft.assets[i]"
              :index="i"
              :shown="i === index"
              :hints
              @show="picked = i"
            />
          </tbody>
        </table>
      </section>
      <VariancePanel v-if="draft.assets.some(followsFactor)" v-model="draft.variance" :assets="draft.assets" :hints />
    </div>
    <ChartPanel
      :title="`Volatility of ${nameOf(shown, index)}`"
      :explanation="EXPLANATIONS[shown.model.kind]"
      :picture
    />
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / max(600px, 42%) minmax(0, 1fr);
  gap: 10px;
}
.kind {
  width: 150px;
}
section {
  --input-line: var(--line);
}
</style>
