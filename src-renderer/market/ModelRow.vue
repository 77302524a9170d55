<script setup lang="ts">
/** One name's model and its parameters. */
import { computed } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import { assetField, nameOf, type AssetDraft } from './draft.ts';
import { MODEL_NAMES } from './model-draft.ts';

const PARAMETERS = {
  lognormal: [],
  localVol: [],
  cev: [
    { key: 'beta', label: 'Beta' },
    { key: 'pivot', label: 'Pivot' },
  ],
  variance: [{ key: 'correlation', label: 'Correlation with the factor' }],
} as const;

const { index } = defineProps<{ index: number; shown: boolean; hints: FormHints }>();
const emit = defineEmits<{ show: [] }>();
const asset = defineModel<AssetDraft>({ required: true });
const name = computed(() => nameOf(asset.value, index));
const model = computed(() => asset.value.model);

/** With the pivot at the spot, the name's volatility stays its volatility today. */
function offerPivot() {
  if (model.value.pivot.text === '') model.value.pivot = { ...asset.value.spot };
}
</script>

<template>
  <tr :class="{ shown }" @focusin="emit('show')" @click="emit('show')">
    <th class="truncate name" scope="row">{{ name }}</th>
    <td>
      <select v-model="model.kind" :aria-label="`Model of ${name}`" @change="offerPivot">
        <option
          v-for="(label, kind) in MODEL_NAMES"
          :key="kind"
          :value="kind"
          :disabled="kind === 'localVol' && !model.surface"
        >
          {{ label }}
        </option>
      </select>
    </td>
    <td class="text">
      <span v-if="model.kind === 'localVol' && model.surface" class="muted">
        From the quotes of {{ longDate(model.surface.origin) }}
      </span>
      <div v-else class="row top">
        <template v-for="{ key, label } in PARAMETERS[model.kind]" :key>
          <span class="muted label" aria-hidden="true">{{ label }}</span>
          <TextField
            v-model="model[key].text"
            class="figure"
            kind="number"
            hide-label
            :label="`${label} of ${name}`"
            :problem="hints.hintAt(`${assetField(index, 'model')}.${key}`)"
          />
        </template>
      </div>
    </td>
  </tr>
</template>

<style scoped>
.shown {
  background: var(--accent-wash);
}
.name {
  max-width: 130px;
}
select {
  width: 100%;
}
.label {
  line-height: 26px;
}
.figure {
  width: 92px;
}
</style>
