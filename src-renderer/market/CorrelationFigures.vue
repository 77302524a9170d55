<script setup lang="ts">
/** The lower triangle of the correlation matrix, to type in. */
import { computed, ref, shallowRef } from 'vue';
import { parseNumber } from '../../src-main/common/numbers.ts';
import EmptyState from '../components/EmptyState.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import { createReader } from '../forms/reader.ts';
import { CORRELATION_FIELD, correlationEntry, nameOf, pairField, readCorrelation, type AssetDraft } from './draft.ts';
import NearestDialog from './NearestDialog.vue';

const { hints } = defineProps<{ hints: FormHints }>();
const assets = defineModel<AssetDraft[]>({ required: true });
const names = computed(() => assets.value.map(nameOf));
const common = ref('');
const hasBlanks = computed(() => assets.value.some((asset) => asset.correlations.some(({ text }) => text === '')));
const problemAt = (i: number, j: number) => hints.hintAt(pairField(i, j)) ?? hints.hintAt(pairField(j, i));

/** The matrix that the nearest valid one is being offered for. */
const impossible = shallowRef<number[][] | null>(null);
const offerNearest = () => (impossible.value = readCorrelation(assets.value, createReader()));

function useNearest(matrix: number[][]) {
  for (const [i, asset] of assets.value.entries()) asset.correlations = matrix[i].slice(0, i).map(correlationEntry);
  impossible.value = null;
}

function fill(which: 'all' | 'blank') {
  for (const entry of assets.value.flatMap((asset) => asset.correlations)) {
    if (which === 'all' || entry.text === '') entry.text = common.value;
  }
}
</script>

<template>
  <EmptyState v-if="assets.length < 2" class="panel" title="One name has no correlations" advice="Add another name." />
  <template v-else>
    <div class="row">
      <TextField v-model="common" class="common" kind="number" hide-label label="One correlation" placeholder="0.5" />
      <button :disabled="parseNumber(common) === null" @click="fill('all')">Set every pair</button>
      <button :disabled="parseNumber(common) === null || !hasBlanks" @click="fill('blank')">Set the blank pairs</button>
    </div>
    <div v-if="hints.hintWithin(CORRELATION_FIELD)" class="row">
      <p class="problem fill" role="alert">{{ hints.hintWithin(CORRELATION_FIELD) }}</p>
      <button v-if="hints.hintAt(CORRELATION_FIELD)" @click="offerNearest">Nearest valid matrix…</button>
    </div>
    <NearestDialog v-if="impossible" :names :correlation="impossible" @use="useNearest" @close="impossible = null" />
    <div class="panel scroll fill">
      <table class="figures inputs">
        <thead>
          <tr>
            <td />
            <th v-for="(name, j) in names.slice(0, -1)" :key="j" class="truncate" scope="col" :title="name">
              {{ name }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(asset, before) in assets.slice(1)" :key="before">
            <th class="truncate" scope="row" :title="names[before + 1]">{{ names[before + 1] }}</th>
            <td v-for="(entry, j) in asset.correlations" :key="j">
              <input
                v-model="entry.text"
                inputmode="decimal"
                :aria-label="`Correlation of ${names[before + 1]} and ${names[j]}`"
                :aria-invalid="!!problemAt(before + 1, j)"
                :title="problemAt(before + 1, j)"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </template>
</template>

<style scoped>
.common {
  width: 70px;
}
table.figures {
  width: auto;
}
table.figures.inputs td {
  padding: 1px;
  border: 0;
}
th {
  max-width: 64px;
}
tbody th {
  position: sticky;
  left: 0;
  max-width: 110px;
  background: var(--raised);
}
td > input {
  width: 60px;
  text-align: right;
}
</style>
