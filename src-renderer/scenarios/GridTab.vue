<script setup lang="ts">
/** The heat map, whose rows move the volatilities, or the ladder, whose rows let days pass. */
import { computed, ref } from 'vue';
import { fixed } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import SelectField from '../components/SelectField.vue';
import { PERCENT } from '../forms/reader.ts';
import { call } from '../service/connection.ts';
import type { GridAxes, InputOf, ProfitGrid } from '../service/types.ts';
import { useBookChoice, useScenarioAnswer } from './asking.ts';
import FigureFindings from './FigureFindings.vue';
import { ladderPicture } from './pictures/ladder.ts';
import ProfitMap from './ProfitMap.vue';

const { rowsBy, currency } = defineProps<{ rowsBy: 'vol' | 'days'; currency: string }>();

const steps = (values: number[], label: (value: number) => string) =>
  values.map((value) => ({ value, label: label(value) }));
const SPOT_STEPS = steps([1, 2, 4, 6, 10, 15], (step) => `${step}%`);
const VOL_STEPS = steps([1, 2, 5, 10], (step) => counted(step, 'point'));
const DAY_STEPS = steps([1, 7, 14, 30, 60], (step) => counted(step, 'day'));
const SPOT_LINES = [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5];
const VOL_LINES = [2, 1, 0, -1, -2];
const DAY_LINES = [0, 1, 2, 3, 4, 5, 6];

const [spotStep, volStep, dayStep] = [ref(4), ref(5), ref(7)];
const { index: book, name: bookName, options: bookOptions } = useBookChoice();

const axes = computed((): GridAxes => ({
  spotMoves: SPOT_LINES.map((line) => (line * spotStep.value) / PERCENT),
  rows:
    rowsBy === 'vol'
      ? VOL_LINES.map((line) => ({ volMove: (line * volStep.value) / PERCENT, days: 0 }))
      : DAY_LINES.map((line) => ({ volMove: 0, days: line * dayStep.value })),
}));
const {
  value: grid,
  problem,
  pending,
  stale,
} = useScenarioAnswer<InputOf<'scenarios.grid'>, ProfitGrid>(
  (source) => ({ source, book: book.value, ...axes.value }),
  (input, signal, { show }) => call('scenarios.grid', input, { signal, onEvent: show }),
);

const filled = computed(() => grid.value?.cells.flatMap((row) => row ?? []) ?? []);

const largestError = computed(() => Math.max(0, ...filled.value.map(({ error }) => error)));
const picture = computed(() =>
  grid.value && filled.value.length > 0 ? ladderPicture(grid.value, currency, palette.value) : null,
);
</script>

<template>
  <div class="row controls">
    <SelectField v-model="bookName" label="On top of" inline :options="bookOptions" />
    <SelectField v-model="spotStep" label="Spot step" inline :options="SPOT_STEPS" />
    <SelectField v-if="rowsBy === 'vol'" v-model="volStep" label="Volatility step" inline :options="VOL_STEPS" />
    <SelectField v-else v-model="dayStep" label="Time step" inline :options="DAY_STEPS" />
    <progress v-if="pending" :value="stale ? 0 : grid?.progress" aria-label="Revaluation" />
    <p v-else-if="grid" class="hint push">Numerical error at most {{ fixed(largestError, 2) }} {{ currency }}</p>
  </div>
  <FigureFindings v-if="grid" :notices="grid.notices" :left-out="grid.leftOut" />
  <ProfitMap :grid :rows-by :currency :pending="stale" :problem />
  <ChartPanel
    v-if="rowsBy === 'days' && !problem"
    title="P&L against the spots, as days pass"
    explanation="Each line is a row of the ladder: the gaps between them are what time gains or costs."
    :picture
    :pending="stale"
  />
</template>

<style scoped>
.controls.row {
  gap: 16px;
}
</style>
