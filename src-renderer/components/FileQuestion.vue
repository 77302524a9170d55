<script setup lang="ts">
/** What a file leaves open, with a button for each way to read it. The answer joins the options. */
import type { Question, ReadOptions } from '../service/types.ts';

defineProps<{ question: Question }>();
const options = defineModel<ReadOptions>({ required: true });
</script>

<template>
  <div class="notice tone-info stack" role="group" aria-label="A question">
    <p>{{ question.message }}</p>
    <div class="row wrap">
      <button
        v-for="{ value, label } in question.choices"
        :key="value"
        type="button"
        @click="options = { ...options, [question.option]: value }"
      >
        {{ label }}
      </button>
    </div>
  </div>
</template>
