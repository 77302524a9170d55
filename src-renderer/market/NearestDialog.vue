<script setup lang="ts">
/** Offers the valid correlation matrix nearest to the one typed, and shows what would move. */
import { computed } from 'vue';
import { fixed, signed } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import type { TextColumn } from '../components/figure-column.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TextTable from '../components/TextTable.vue';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { NearestCorrelation } from '../service/types.ts';

const MOST_MOVES_LISTED = 200;

const { names, correlation } = defineProps<{ names: string[]; correlation: number[][] }>();
const emit = defineEmits<{ close: []; use: [matrix: number[][]] }>();

const { answer, problem } = useLatest(
  () => correlation,
  (typed: number[][], signal) => call('calibrations.nearestCorrelation', { correlation: typed }, { signal }),
);
const nearest = computed(() => answer.value?.value);

const columns: TextColumn<NearestCorrelation['moves'][number]>[] = [
  { label: 'Pair', isText: true, text: ({ row, column }) => `${names[column]} and ${names[row]}` },
  { label: 'Typed', text: ({ from }) => fixed(from, 4) },
  { label: 'Nearest', text: ({ to }) => fixed(to, 4) },
  { label: 'Move', text: ({ from, to }) => signed(to - from, 4) },
];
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
        of squared changes. It moves {{ counted(nearest.moves.length, 'pair') }}, listed with the largest move first.
      </p>
      <TextTable
        class="panel moves"
        label="What moves"
        named
        :rows="nearest.moves.slice(0, MOST_MOVES_LISTED)"
        :columns
      />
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
