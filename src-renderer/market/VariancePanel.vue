<script setup lang="ts">
/** The common variance factor, and which names it moves. */
import { computed } from 'vue';
import { listed } from '../../src-main/common/text.ts';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import { followsFactor, type AssetDraft } from './draft.ts';
import { VARIANCE_FIELD, type VarianceDraft } from './model-draft.ts';

const FIGURES = [
  { key: 'mean', label: 'Long-run variance (× today’s)' },
  { key: 'speed', label: 'Speed of reversion (per year)' },
  { key: 'volOfVol', label: 'Volatility of the factor' },
] as const;

const { assets } = defineProps<{ assets: AssetDraft[]; hints: FormHints }>();
const factor = defineModel<VarianceDraft>({ required: true });
const outside = computed(() => assets.filter((asset) => !followsFactor(asset)).map(({ name }) => name));
</script>

<template>
  <section class="panel padded stack" aria-label="Variance factor">
    <h2>Variance factor</h2>
    <p class="hint">One random factor multiplies the variance of each name that follows it. It is 1 today.</p>
    <div class="row top">
      <TextField
        v-for="{ key, label } in FIGURES"
        :key
        v-model="factor[key].text"
        class="fill"
        kind="number"
        :label
        :problem="hints.hintAt(`${VARIANCE_FIELD}.${key}`)"
      />
    </div>
    <p v-if="hints.hintAt(VARIANCE_FIELD)" class="problem" role="alert">{{ hints.hintAt(VARIANCE_FIELD) }}</p>
    <p v-if="outside.length > 0" class="notice tone-info">
      It does not move {{ listed(outside) }}. A basket is valued only if all of its names follow the factor, or none.
    </p>
  </section>
</template>

<style scoped>
section {
  flex: none;
}
</style>
