<script setup lang="ts">
/** The figures that matter most in a matrix too large to print. */
import { computed } from 'vue';
import { decimalsFor, fixed } from '../../src-main/common/numbers.ts';
import type { Matrix } from '../charts/matrix.ts';
import FigurePanel from '../components/FigurePanel.vue';

const SHOWN = 40;

const { matrix } = defineProps<{ title: string; matrix: Matrix; pending: boolean }>();
const pairs = computed(() =>
  matrix.values
    .flatMap((row, i) =>
      row
        .slice(0, matrix.pairsOnly ? i : i + 1)
        .map((value, j) => ({ value, name: `${matrix.names[j]} × ${matrix.names[i]}` })),
    )
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, SHOWN),
);
const decimals = computed(() => decimalsFor([pairs.value[0].value], 4));
</script>

<template>
  <FigurePanel class="largest" :title :explanation="`In ${matrix.unit}.`" :pending ready>
    <div class="scroll" role="region" aria-label="Largest entries" tabindex="0">
      <table class="figures">
        <tr v-for="{ name, value } in pairs" :key="name">
          <th class="truncate" scope="row" :title="name">{{ name }}</th>
          <td>{{ fixed(value, decimals) }}</td>
        </tr>
      </table>
    </div>
  </FigurePanel>
</template>

<style scoped>
figure.largest {
  flex: 0 0 232px;
}
th {
  max-width: 130px;
}
</style>
