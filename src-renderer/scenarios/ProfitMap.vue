<script setup lang="ts">
/** P&L by spot move, in rows of volatility or of time, each cell shaded by its size. */
import { computed } from 'vue';
import { fixed, scaleFor, signed, signedPercent } from '../../src-main/common/numbers.ts';
import FigurePanel from '../components/FigurePanel.vue';
import { PERCENT } from '../forms/reader.ts';
import type { GridAxes, ProfitCell, ProfitGrid } from '../service/types.ts';
import { isNoise, profitText } from './lines.ts';
import { daysLabel } from './pictures/ladder.ts';

type Row = GridAxes['rows'][number];

const KINDS = {
  vol: {
    subject: 'Volatility',
    explanation:
      'Against today’s base, by full revaluation. Across, every spot moves by the same percentage; down, every volatility by the same points.',
    rowLabel: ({ volMove }: Row) => `${signed(volMove * PERCENT, 0)} pt`,
  },
  days: {
    subject: 'Time',
    explanation:
      'Against today’s base. Across, the spots move today; down, days pass while they stand still. Dividends and settled options count as cash.',
    rowLabel: ({ days }: Row) => daysLabel(days),
  },
};

const { grid, rowsBy, currency } = defineProps<{
  grid: ProfitGrid | undefined;
  rowsBy: keyof typeof KINDS;
  currency: string;
  pending: boolean;
  problem: string | null;
}>();

const kind = computed(() => KINDS[rowsBy]);
const reach = computed(() =>
  Math.max(0, ...(grid?.cells.flatMap((row) => row ?? []) ?? []).map(({ pnl }) => Math.abs(pnl))),
);
const scale = computed(() => scaleFor(reach.value, currency));
const scaled = ({ pnl, error }: ProfitCell) => ({ pnl: pnl / scale.value.size, error: error / scale.value.size });

function shade(cell: ProfitCell): string {
  const strength = isNoise(cell) || cell.pnl === 0 ? 0 : (PERCENT * Math.abs(cell.pnl)) / reach.value;
  return `color-mix(in srgb, var(--heat-${cell.pnl < 0 ? 'low' : 'high'}) ${strength.toFixed(1)}%, var(--panel))`;
}
</script>

<template>
  <FigurePanel
    :class="rowsBy"
    :title="`P&L by spot and ${kind.subject.toLowerCase()} (${scale.unit})`"
    :explanation="kind.explanation"
    :ready="grid !== undefined"
    :pending
    :message="problem"
  >
    <div v-if="grid" class="scroll fill" role="region" aria-label="P&L by move" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">{{ kind.subject }}</th>
            <th v-for="move in grid.spotMoves" :key="move" scope="col">{{ signedPercent(move, 0) }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, i) in grid.cells" :key="i">
            <th scope="row">{{ kind.rowLabel(grid.rows[i]) }}</th>
            <td
              v-for="(cell, j) in row"
              :key="j"
              :style="{ background: shade(cell) }"
              :title="`± ${fixed(cell.error, 2)} ${currency}`"
              :data-value="isNoise(cell) ? undefined : cell.pnl"
            >
              {{ profitText(scaled(cell)) }}
            </td>
            <td v-if="!row" class="text muted" :colspan="grid.spotMoves.length">Computing…</td>
          </tr>
        </tbody>
      </table>
    </div>
  </FigurePanel>
</template>

<style scoped>
/* Columns are equal, unless a figure needs more. */
thead th {
  width: calc(100% / 12);
}

.figures :is(th, td) {
  padding-inline: 6px;
}

.vol table {
  height: 100%;
}

.vol thead th {
  height: 28px;
}

figure.days {
  flex: none;
}
</style>
