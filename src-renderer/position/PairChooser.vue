<script setup lang="ts">
/** The two names that a slice runs through. Choosing the one that the other list holds swaps them. */
import { computed } from 'vue';
import SelectField from '../components/SelectField.vue';
import type { AssetPair } from '../service/types.ts';

const { names } = defineProps<{ names: string[]; held: 'spots' | 'shares of the value' }>();
const pair = defineModel<AssetPair>({ required: true });
const options = computed(() => names.map((label, value) => ({ value, label })));

function choose(end: keyof AssetPair, asset: number) {
  const { first, second } = pair.value;
  const next = { first, second, [end]: asset };
  pair.value = next.first === next.second ? { first: second, second: first } : next;
}
</script>

<template>
  <div class="row">
    <SelectField
      label="Slice through"
      inline
      :options
      :model-value="pair.first"
      @update:model-value="choose('first', $event)"
    />
    <SelectField
      label="and through"
      inline
      :options
      :model-value="pair.second"
      @update:model-value="choose('second', $event)"
    />
    <span class="hint">The other names keep their {{ held }}.</span>
  </div>
</template>
