<script setup lang="ts">
import { nextTick, useTemplateRef } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import CurveField from './CurveField.vue';
import DividendsField from './DividendsField.vue';
import { assetField, blankAsset, nameOf, withoutAsset, type AssetDraft } from './draft.ts';
import { MODEL_NAMES } from './model-draft.ts';

defineProps<{ asOf: string; hints: FormHints }>();
const assets = defineModel<AssetDraft[]>({ required: true });
const workspace = useWorkspace();
const body = useTemplateRef<HTMLElement>('body');

async function add() {
  assets.value = [...assets.value, blankAsset(assets.value.length)];
  await nextTick();
  body.value?.lastElementChild?.querySelector('input')?.focus();
}
</script>

<template>
  <section class="panel scroll" aria-label="Names">
    <table class="figures inputs">
      <thead>
        <tr>
          <th class="text" scope="col">Name</th>
          <th class="spot" scope="col">Spot ({{ workspace.currency }})</th>
          <th class="curve text" scope="col">Volatility (%)</th>
          <th class="curve text" scope="col">Yield (%)</th>
          <th class="text" scope="col">Dividends</th>
          <th scope="col"><span class="visually-hidden">Remove</span></th>
        </tr>
      </thead>
      <tbody ref="body">
        <tr v-for="(asset, i) in assets" :key="i">
          <td>
            <TextField
              v-model="asset.name"
              hide-label
              :label="`Name ${i + 1}`"
              :problem="hints.hintAt(assetField(i, 'name'))"
            />
          </td>
          <td>
            <TextField
              v-model="asset.spot.text"
              kind="number"
              hide-label
              :label="`Spot of ${nameOf(asset, i)}`"
              :problem="hints.hintAt(assetField(i, 'spot'))"
            />
          </td>
          <td>
            <CurveField
              v-model="asset.vol"
              hide-label
              :label="`Volatility of ${nameOf(asset, i)}`"
              :field="assetField(i, 'vol')"
              :as-of
              :hints
            />
            <p v-if="asset.model.kind !== 'lognormal'" class="hint model">{{ MODEL_NAMES[asset.model.kind] }}</p>
          </td>
          <td>
            <CurveField
              v-model="asset.yield"
              hide-label
              :label="`Yield of ${nameOf(asset, i)}`"
              :field="assetField(i, 'yield')"
              :as-of
              :hints
            />
          </td>
          <td class="text">
            <DividendsField
              v-model="asset.dividends"
              :name="nameOf(asset, i)"
              :field="assetField(i, 'dividends')"
              :hints
            />
          </td>
          <td>
            <button
              class="quiet"
              :aria-label="`Remove ${nameOf(asset, i)}`"
              :disabled="assets.length === 1"
              @click="assets = withoutAsset(assets, i)"
            >
              ×
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <div class="padded row">
      <button @click="add">Add a name</button>
      <p class="problem">{{ hints.hintAt('draft.market.assets') }}</p>
    </div>
  </section>
</template>

<style scoped>
.spot {
  width: 92px;
}
.curve {
  width: 134px;
}
.model {
  text-align: left;
}
td {
  vertical-align: top;
}
section {
  --input-line: var(--line);
}
</style>
