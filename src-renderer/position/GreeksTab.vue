<script setup lang="ts">
/** The position's risk to each name, and to each pair of names. */
import { computed, ref } from 'vue';
import { BY_NAME, BY_POSITION, unitOf } from '../../src-main/common/measures.ts';
import { titled, type Subject } from '../boundary/edges.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import { matrixPicture, type Matrix } from '../charts/matrix.ts';
import ChoiceField from '../components/ChoiceField.vue';
import { exposureColumns, type FigureColumn } from '../components/figure-column.ts';
import FigurePanel from '../components/FigurePanel.vue';
import FigureTable from '../components/FigureTable.vue';
import type { Exposure, OptionValuation } from '../service/types.ts';
import { palette } from '../state/theme.ts';
import LargestPairs from './LargestPairs.vue';

/** Up to this many names, the table and both matrices fit on the screen together. */
const FITS_TOGETHER = 4;
const PARTS = [
  { value: 'table', label: 'By name' },
  { value: 'gamma', label: 'Gamma matrix' },
  { value: 'correlation', label: 'Correlation risk' },
] as const;

const { valuation, subject } = defineProps<{ valuation: OptionValuation; subject: Subject; pending: boolean }>();
const part = ref<(typeof PARTS)[number]['value']>('table');
const isWhatIf = computed(() => subject.baseDate !== undefined);
const together = computed(() => subject.names.length <= FITS_TOGETHER);

const columns = computed(() => {
  const errors = new Map(valuation.standardErrors?.figures.exposures.map((exposure) => [exposure.name, exposure]));
  const { spot, ...greeks } = exposureColumns(subject.currency);
  /** Errors that would all print as zero are left out. */
  const showsError = (column: FigureColumn<Exposure>) =>
    [...errors.values()].some((error) => Math.abs(column.value(error)) >= 10 ** -column.decimals / 2);
  const withError = (column: FigureColumn<Exposure>) => ({
    ...column,
    error: (row: Exposure) => Math.abs(column.value(errors.get(row.name) ?? row)),
  });
  const ratio: FigureColumn<Exposure> = {
    label: 'Hedge ratio',
    unit: 'shares / unit',
    explanation: 'The delta of one long option on one unit of the underlying.',
    decimals: 4,
    value: (row) => valuation.result.delta?.[valuation.figures.exposures.indexOf(row)] ?? NaN,
  };
  const level = isWhatIf.value ? { ...spot, explanation: 'As the sliders have moved it.' } : spot;
  return [level, ratio, ...Object.values(greeks).map((column) => (showsError(column) ? withError(column) : column))];
});

const matrices = computed(() => {
  const { names, currency } = subject;
  const { gammaMatrix, correlationRiskMatrix, standardErrors } = valuation;
  const unit = unitOf(BY_NAME.gamma, currency);
  const gamma: Matrix = { names, values: gammaMatrix, errors: standardErrors?.gammaMatrix, unit };
  const correlation: Matrix = {
    names,
    values: correlationRiskMatrix,
    errors: standardErrors?.correlationRiskMatrix,
    unit: unitOf(BY_POSITION.correlationRisk, currency),
    pairsOnly: true,
  };
  return [
    {
      value: 'gamma',
      matrix: gamma,
      title: 'Gamma matrix',
      explanation: 'Change in the row’s cash delta if the column’s name rises 1%.',
    },
    {
      value: 'correlation',
      matrix: correlation,
      title: 'Correlation risk',
      explanation: 'Gain if that one pair’s correlation rises 0.01.',
    },
  ]
    .filter(({ value }) => names.length > 1 && (together.value || value === part.value))
    .map((shown) => ({ ...shown, picture: matrixPicture(shown.matrix, palette.value) }));
});
</script>

<template>
  <ChoiceField v-if="!together" v-model="part" label="Show" hide-label :options="PARTS" />
  <FigurePanel
    v-if="together || part === 'table'"
    :class="{ compact: together }"
    :title="titled(isWhatIf, 'By name')"
    explanation="For the whole position. Gamma is for a 1% rise in that name alone; cross-gamma for a 1% rise in all the others."
    :pending
    ready
  >
    <FigureTable label="Greeks by name" :rows="valuation.figures.exposures" :columns />
  </FigurePanel>
  <div v-if="matrices.length > 0" class="panels">
    <ChartPanel
      v-for="{ title, explanation, picture } in matrices"
      :key="title"
      :title="titled(isWhatIf, title)"
      :explanation
      :picture
      :pending
    />
    <LargestPairs v-if="!together" :title="titled(isWhatIf, 'Largest')" :matrix="matrices[0].matrix" :pending />
  </div>
</template>

<style scoped>
figure.compact,
figure.compact :deep(.content) {
  flex: none;
}
</style>
