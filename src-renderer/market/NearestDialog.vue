<script setup lang="ts">
/** Offers the valid correlation matrix nearest to the one typed, and shows what would move. */
import { computed } from 'vue';
import ModalDialog from '../components/ModalDialog.vue';
import { count, fixed, signed } from '../format/numbers.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';

const MOST_MOVES_LISTED = 200;

const { names, correlation } = defineProps<{ names: string[]; correlation: number[][] }>();
const emit = defineEmits<{ close: []; use: [matrix: number[][]] }>();

const { answer, problem } = useLatest(
  () => correlation,
  (typed: number[][], signal) => call('calibrations.nearestCorrelation', { correlation: typed }, { signal }),
);
const nearest = computed(() => answer.value?.value);
</script>

<template>
  <ModalDialog
    title="The nearest valid correlations"
    action="Use these"
    :width="520"
    :busy="!nearest"
    :problem
    @submit="nearest && emit('use', nearest.matrix)"
    @close="emit('close')"
  >
    <template v-if="nearest">
      <p>
        No returns can have the correlations as typed. Of the matrices that are possible, this one is nearest by the sum
        of squared changes. It moves {{ count(nearest.moves.length, 'pair') }}, listed with the largest move first.
      </p>
      <div class="panel scroll moves" role="region" aria-label="What moves" tabindex="0">
        <table class="figures">
          <thead>
            <tr>
              <th class="text" scope="col">Pair</th>
              <th scope="col">Typed</th>
              <th scope="col">Nearest</th>
              <th scope="col">Move</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ row, column, from, to }, i) in nearest.moves.slice(0, MOST_MOVES_LISTED)" :key="i">
              <th scope="row">{{ names[column] }} and {{ names[row] }}</th>
              <td>{{ fixed(from, 4) }}</td>
              <td>{{ fixed(to, 4) }}</td>
              <td>{{ signed(to - from, 4) }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </template>
    <p v-else-if="!problem" class="muted" aria-busy="true">Computing…</p>
  </ModalDialog>
</template>

<style scoped>
.moves {
  height: max-content;
  max-height: 360px;
}
</style>
