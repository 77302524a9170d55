<script setup lang="ts">
/** The head of a table of figures: each column's label, with its unit beneath. */
import type { Heading } from './figure-column.ts';

defineProps<{ columns: readonly Heading[] }>();
</script>

<template>
  <thead>
    <tr>
      <th
        v-for="({ label, unit, explanation, isText }, i) in columns"
        :key="i"
        scope="col"
        :class="{ text: isText }"
        :title="explanation"
      >
        {{ label }} <small v-if="unit">{{ unit }}</small>
      </th>
    </tr>
  </thead>
</template>
