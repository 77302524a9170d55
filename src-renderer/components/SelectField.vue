<script setup lang="ts" generic="Value extends string | number | null">
import FormField from './FormField.vue';

defineProps<{
  label: string;
  options: readonly { value: Value; label: string }[];
  problem?: string;
  hint?: string;
  /** Puts the label beside the list, for toolbars. */
  inline?: boolean;
}>();
const chosen = defineModel<Value>({ required: true });
</script>

<template>
  <FormField v-slot="{ control }" :label :problem :hint :class="{ inline }">
    <select v-model="chosen" v-bind="control" :disabled="options.length === 0">
      <option v-for="option in options" :key="String(option.value)" :value="option.value">{{ option.label }}</option>
    </select>
  </FormField>
</template>

<style scoped>
.field.inline {
  flex-direction: row;
  align-items: center;
  gap: 6px;
  white-space: nowrap;
}
select {
  text-overflow: ellipsis;
}
.inline select {
  max-width: var(--select-width, 160px);
}
</style>
