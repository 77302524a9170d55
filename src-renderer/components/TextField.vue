<script setup lang="ts">
/** A labelled input. Numbers stay text until the form reads them, so that a slip is reported and never rewritten. */
import FormField from './FormField.vue';

const {
  kind = 'text',
  problem = '',
  hint = '',
  placeholder = '',
} = defineProps<{
  label: string;
  kind?: 'text' | 'number' | 'date';
  problem?: string;
  hint?: string;
  placeholder?: string;
  hideLabel?: boolean;
  autofocus?: boolean;
}>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <FormField v-slot="{ control }" :label :problem :hint :hide-label>
    <input
      v-model="text"
      v-bind="control"
      :type="kind === 'date' ? 'date' : 'text'"
      :max="kind === 'date' ? '9999-12-31' : undefined"
      :inputmode="kind === 'number' ? 'decimal' : undefined"
      :class="kind"
      :placeholder
      :autofocus
      autocomplete="off"
      spellcheck="false"
    />
  </FormField>
</template>

<style scoped>
input {
  width: 100%;
}
.number {
  text-align: right;
}
</style>
