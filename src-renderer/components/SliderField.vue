<script setup lang="ts">
/** A slider with its label and what its position means. */
import { useId } from 'vue';

const { min = 0 } = defineProps<{ label: string; min?: number; max: number; reading: string }>();
const value = defineModel<number>({ required: true });
const id = useId();
</script>

<template>
  <div class="row">
    <label class="hint" :for="id">{{ label }}</label>
    <input :id v-model.number="value" class="fill" type="range" :min :max :aria-valuetext="reading" />
    <span class="reading">{{ reading }}</span>
  </div>
</template>

<style scoped>
.reading {
  min-width: 160px;
  white-space: nowrap;
}
</style>
