<script setup lang="ts">
/** Picks a position's names from the calibration: by ticking, all at once, or by typing or pasting a list. */
import { computed, ref } from 'vue';
import { namesIn, sameName } from '../../src-main/common/names.ts';
import TextField from '../components/TextField.vue';
import type { MarketAsset } from '../service/types.ts';
import type { LegDraft } from './draft.ts';

const { assets } = defineProps<{ assets: MarketAsset[]; problem: string | undefined }>();
const legs = defineModel<LegDraft[]>({ required: true });

const typed = ref('');
const matches = computed(() =>
  assets.filter(({ name }) => name.toLowerCase().includes(typed.value.trim().toLowerCase())),
);
const isChosen = (name: string) => legs.value.some((leg) => sameName(leg.name, name));

function add(names: string[]) {
  const fresh = names.filter((name, i) => !isChosen(name) && names.findIndex((other) => sameName(other, name)) === i);
  legs.value = [...legs.value, ...fresh.map((name) => ({ name, weight: '1' }))];
}

function toggle(name: string) {
  if (isChosen(name)) legs.value = legs.value.filter((leg) => !sameName(leg.name, name));
  else add([name]);
}

function addTyped() {
  const onlyMatch = typed.value.trim() !== '' && matches.value.length === 1;
  add(onlyMatch ? [matches.value[0].name] : namesIn(typed.value, assets));
  typed.value = '';
}
</script>

<template>
  <div class="stack picker">
    <TextField
      v-model="typed"
      label="Names"
      placeholder="Type or paste, then Enter"
      autofocus
      :problem
      @keydown.enter.prevent="addTyped"
    />
    <div class="row">
      <button
        type="button"
        class="quiet"
        :disabled="matches.length === 0"
        @click="add(matches.map(({ name }) => name))"
      >
        Add all {{ matches.length }}
      </button>
      <button type="button" class="quiet" :disabled="legs.length === 0" @click="legs = []">Clear</button>
    </div>
    <div class="panel scroll fill" role="group" aria-label="Names in the calibration">
      <label v-for="{ name } in matches" :key="name" class="row">
        <input type="checkbox" :checked="isChosen(name)" @change="toggle(name)" />
        <span class="truncate" :title="name">{{ name }}</span>
      </label>
      <p v-if="matches.length === 0" class="hint padded">
        {{ assets.length === 0 ? 'There is no calibration yet.' : '' }} Press Enter to add what you typed.
      </p>
    </div>
  </div>
</template>

<style scoped>
.picker.stack {
  gap: 4px;
}
label {
  padding: 3px 8px;
}
label:hover {
  background: var(--accent-wash);
}
</style>
