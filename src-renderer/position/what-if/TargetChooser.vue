<script setup lang="ts">
/** Chooses all the names or one; for a correlation, all the pairs, one name's, or one pair. */
import { computed } from 'vue';
import type { Factor } from './shocks.ts';
import { FACTORS } from './shocks.ts';

const { factor, names } = defineProps<{ factor: Factor; names: string[] }>();
const chosen = defineModel<string[]>({ required: true });

const first = computed({
  get: () => chosen.value.at(0) ?? '',
  set: (name) => (chosen.value = name ? [name] : []),
});
const second = computed({
  get: () => chosen.value.at(1) ?? '',
  set: (name) => (chosen.value = name ? [first.value, name] : [first.value]),
});
const partners = computed(() => names.filter((name) => name !== first.value));
</script>

<template>
  <select v-model="first" :aria-label="`${FACTORS[factor].label} of`">
    <option value="">{{ factor === 'correlation' ? 'All pairs' : 'All names' }}</option>
    <option v-for="name in names" :key="name" :value="name">{{ name }}</option>
  </select>
  <select v-if="factor === 'correlation' && first" v-model="second" aria-label="Correlation with">
    <option value="">× all</option>
    <option v-for="name in partners" :key="name" :value="name">{{ name }}</option>
  </select>
</template>

<style scoped>
select {
  max-width: 92px;
  height: 24px;
  padding: 0 2px;
  font-size: 12px;
  text-overflow: ellipsis;
}
</style>
