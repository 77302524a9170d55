<script setup lang="ts">
/** The correlations that a repair moved most. */
import { fixed } from '../format/numbers.ts';
import type { CorrelationRepair } from '../service/types.ts';

defineProps<{ repair: CorrelationRepair }>();
</script>

<template>
  <table class="figures" aria-label="Repaired correlations">
    <thead>
      <tr>
        <th class="text" scope="col">Pair</th>
        <th scope="col">Asked for</th>
        <th scope="col">Used</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ first, second, asked, used }, i) in repair.largest" :key="i">
        <th scope="row">{{ first }} with {{ second }}</th>
        <td>{{ fixed(asked, 4) }}</td>
        <td>{{ fixed(used, 4) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table.figures {
  width: auto;
  margin-top: 6px;
}
</style>
