<script setup lang="ts">
/** The fitted models side by side, one of them chosen. */
import { computed, useId } from 'vue';
import { fixed, percent, significant } from '../../../src-main/common/numbers.ts';
import FactRow from '../../components/FactRow.vue';
import NoticeList from '../../components/NoticeList.vue';
import type { ChainFit, ChainModel } from '../../service/types.ts';
import { POINTS } from './pictures.ts';

const FIGURES = {
  beta: 'Beta',
  initialVariance: 'Variance today',
  meanVariance: 'Long-run variance',
  speed: 'Speed of reversion',
  volOfVol: 'Volatility of variance',
  correlation: 'Correlation with the spot',
  butterflyArbitrages: 'Butterfly arbitrages found',
  calendarArbitrages: 'Calendar arbitrages found',
};

const { fits } = defineProps<{ fits: ChainFit[] }>();
const chosen = defineModel<ChainModel>({ required: true });
const group = useId();

const fit = computed(() => fits.find(({ model }) => model === chosen.value));
const figures = computed(() => {
  const record = fit.value?.patch.fits.find((each) => each.kind === 'chain');
  const values: Partial<Record<string, number>> = record?.figures ?? {};
  return Object.entries(FIGURES).flatMap(([key, label]) => {
    const value = values[key];
    return value === undefined
      ? []
      : { label, text: Number.isInteger(value) ? fixed(value, 0) : significant(value, 3) };
  });
});
</script>

<template>
  <div class="stack scroll models">
    <table class="figures" aria-label="Models">
      <thead>
        <tr>
          <th class="text" scope="col">Model</th>
          <th scope="col">Error <small>vol pts</small></th>
          <th scope="col">
            Repriced <small>of {{ fixed(fits[0].score.quotes, 0) }}</small>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ model, label, score } in fits" :key="model">
          <th scope="row">
            <label class="row"><input v-model="chosen" type="radio" :name="group" :value="model" />{{ label }}</label>
          </th>
          <td>{{ fixed(POINTS * score.error, 2) }}</td>
          <td>{{ percent(score.repriced / score.quotes, 0) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="hint">
      Over the liquid out-of-the-money quotes: the root mean square of model less market, and the share priced within
      the spread or half a point.
    </p>
    <dl v-if="figures.length > 0" class="facts">
      <FactRow v-for="{ label, text } in figures" :key="label" :label>{{ text }}</FactRow>
    </dl>
    <NoticeList :notices="fit?.warnings" tone="warning" />
  </div>
</template>

<style scoped>
.models {
  flex: 0 0 350px;
  gap: 6px;
}
</style>
