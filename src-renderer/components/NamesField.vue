<script setup lang="ts">
/** Some of a calibration's names, typed, pasted or picked from a list. None stands for all. */
import { computed, ref, watch } from 'vue';
import { namesIn } from '../../src-main/common/names.ts';
import type { MarketAsset } from '../service/types.ts';
import FormField from './FormField.vue';

const {
  assets,
  problem = '',
  warning = '',
} = defineProps<{
  label: string;
  assets: MarketAsset[];
  placeholder: string;
  hideLabel?: boolean;
  problem?: string;
  warning?: string;
}>();
const names = defineModel<string[]>({ required: true });

const text = ref(names.value.join(', '));
const unchosen = computed(() => assets.map(({ name }) => name).filter((name) => !names.value.includes(name)));
/** A picked name may hold a comma, so the text is read only when it is typed. */
let typed = names.value.join(', ');

function onInput() {
  const found = [...new Set(namesIn(text.value, assets))];
  typed = found.join(', ');
  names.value = found;
}
watch(names, (now) => {
  if (now.join(', ') !== typed) text.value = typed = now.join(', ');
});

function pick({ target }: Event) {
  if (!(target instanceof HTMLSelectElement)) return;
  names.value = [...names.value, target.value];
  target.value = '';
}
</script>

<template>
  <FormField v-slot="{ control }" :label :hide-label :problem :warning>
    <div class="row">
      <input
        v-model="text"
        v-bind="control"
        class="fill"
        :placeholder
        autocomplete="off"
        spellcheck="false"
        @input="onInput"
      />
      <select :aria-label="`Add to: ${label}`" @change="pick">
        <option value="">Add…</option>
        <option v-for="name in unchosen" :key="name" :value="name">{{ name }}</option>
      </select>
    </div>
  </FormField>
</template>

<style scoped>
.row {
  gap: 4px;
}
select {
  width: 74px;
}
</style>
