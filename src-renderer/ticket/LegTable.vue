<script setup lang="ts">
/** The chosen names with their weights. */
import { assetNamed } from '../../src-main/common/names.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import FieldNote from '../components/FieldNote.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import type { MarketAsset, OptionTerms } from '../service/types.ts';
import { amountOf, BASE_LEVEL, equalValueLegs } from './basket.ts';
import type { LegDraft } from './draft.ts';

defineProps<{ payoff: OptionTerms['payoff']; assets: MarketAsset[]; currency: string; hints: FormHints }>();
const legs = defineModel<LegDraft[]>({ required: true });
</script>

<template>
  <div class="stack legs">
    <div class="row">
      <span class="hint">A weight is shares per unit. A negative one makes a spread.</span>
      <button
        type="button"
        class="push"
        :title="`Gives every name the same value, with the level starting at ${BASE_LEVEL}`"
        :disabled="legs.length === 0"
        @click="legs = equalValueLegs(payoff, legs, assets)"
      >
        Equal value
      </button>
    </div>
    <div class="panel scroll fill">
      <table class="figures inputs">
        <thead>
          <tr>
            <th class="text" scope="col">Name</th>
            <th scope="col">Weight (shares)</th>
            <th scope="col">Spot ({{ currency }})</th>
            <th scope="col">Value ({{ currency }})</th>
            <th scope="col"><span class="visually-hidden">Remove</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(leg, i) in legs" :key="leg.name">
            <th class="name" scope="row">
              <p class="truncate" :title="leg.name">{{ leg.name }}</p>
              <FieldNote
                :problem="hints.hintAt(`terms.legs[${i}].name`)"
                :warning="hints.warningWithin(`terms.legs[${i}]`)"
              />
            </th>
            <td class="weight">
              <TextField
                v-model="leg.weight"
                kind="number"
                hide-label
                :label="`Weight of ${leg.name}`"
                :problem="hints.hintAt(`terms.legs[${i}].weight`)"
              />
            </td>
            <td>{{ fixed(assetNamed(assets, leg.name)?.spot, 2) }}</td>
            <td>{{ fixed(amountOf(leg, assets), 2) }}</td>
            <td>
              <button
                type="button"
                class="quiet"
                :aria-label="`Remove ${leg.name}`"
                @click="legs = legs.toSpliced(i, 1)"
              >
                ×
              </button>
            </td>
          </tr>
        </tbody>
      </table>
      <p v-if="legs.length === 0" class="hint padded">Choose one name for a vanilla option, or several for a basket.</p>
    </div>
  </div>
</template>

<style scoped>
.legs.stack {
  gap: 6px;
}
table th.name {
  max-width: 120px;
  white-space: normal;
}
.weight {
  width: 116px;
}
</style>
