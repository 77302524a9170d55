<script setup lang="ts">
/** Value at risk and expected shortfall, from the price history kept with the calibration. */
import { computed, ref } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { fixed, percent } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import { useNavigation } from '../state/navigation.ts';
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import EmptyState from '../components/EmptyState.vue';
import FactRow from '../components/FactRow.vue';
import SelectField from '../components/SelectField.vue';
import { PERCENT } from '../forms/reader.ts';
import { call } from '../service/connection.ts';
import type { HistoricalRisk, InputOf, TailLoss } from '../service/types.ts';
import { useScenarioAnswer } from './asking.ts';
import FigureFindings from './FigureFindings.vue';
import { outcomesPicture } from './pictures/outcomes.ts';
import PositionTable from './PositionTable.vue';

const { currency } = defineProps<{ currency: string }>();

const CONFIDENCES = [0.95, 0.975, 0.99].map((value) => ({ value, label: percent(value) }));
const HORIZONS = [1, 5, 10].map((value) => ({ value, label: counted(value, 'trading day') }));
const WINDOWS = [250, 500, 1000, 2500].map((value) => ({ value, label: `Last ${counted(value, 'day')}` }));

const navigation = useNavigation();
const choices = ref({ confidence: 0.99, horizon: 1, window: 250 });
const {
  value: risk,
  answered,
  problem,
  pending,
  progress,
} = useScenarioAnswer<InputOf<'scenarios.valueAtRisk'>, HistoricalRisk | null>(
  (source) => ({ source, ...choices.value }),
  (input, signal, { report }) =>
    call('scenarios.valueAtRisk', input, { signal, onEvent: (event) => report(event.progress) }),
);

const picture = computed(() => (risk.value ? outcomesPicture(risk.value, currency, palette.value) : null));
const contributions = computed(
  () => risk.value?.contributions.toSorted((a, b) => b.expectedShortfall - a.expectedShortfall) ?? [],
);
const columns = computed(() => {
  const whole = risk.value;
  if (!whole) return [];
  const column = (label: string, unit: string, explanation: string, text: (loss: TailLoss) => string) => ({
    label,
    unit,
    explanation,
    text,
    total: text(whole),
  });
  return [
    column('In value at risk', currency, 'Its loss on the day of the value at risk. A hedge is negative.', (loss) =>
      fixed(loss.valueAtRisk, 0),
    ),
    column('In expected shortfall', currency, 'Its mean loss over the tail.', (loss) =>
      fixed(loss.expectedShortfall, 0),
    ),
    column('Share of shortfall', '%', 'The shares add up to 100.', (loss) =>
      fixed((PERCENT * loss.expectedShortfall) / whole.expectedShortfall, 1),
    ),
  ];
});
</script>

<template>
  <div class="row controls">
    <SelectField v-model="choices.confidence" label="Confidence" inline :options="CONFIDENCES" />
    <SelectField v-model="choices.horizon" label="Horizon" inline :options="HORIZONS" />
    <SelectField v-model="choices.window" label="History" inline :options="WINDOWS" />
    <progress v-if="pending" :value="progress" aria-label="Revaluation" />
  </div>
  <EmptyState
    v-if="answered && !risk && !pending"
    class="panel"
    title="No price history"
    advice="This calibration keeps no history for these positions’ names. Load one, and save the calibration that it gives."
  >
    <button @click="navigation.screen = 'market'">Go to Market</button>
  </EmptyState>
  <template v-else>
    <FigureFindings v-if="risk" :notices="risk.notices" :left-out="risk.leftOut" />
    <div class="panels">
      <dl v-if="risk" class="panel padded facts" :class="{ unsettled: pending }">
        <FactRow
          label="Value at risk"
          :unit="currency"
          :explanation="`The loss of rank ${risk.rank} among ${counted(risk.outcomes.length, 'outcome')}: the move to ${longDate(risk.date)}.`"
        >
          {{ fixed(risk.valueAtRisk, 0) }}
        </FactRow>
        <FactRow
          label="Expected shortfall"
          :unit="currency"
          :explanation="`The mean loss in the worst ${percent(1 - risk.confidence)} of the outcomes.`"
        >
          {{ fixed(risk.expectedShortfall, 0) }}
        </FactRow>
        <FactRow
          label="Numerical error"
          :unit="currency"
          explanation="At most. A tail of so few days is far less certain than this."
        >
          {{ fixed(risk.error, 2) }}
        </FactRow>
      </dl>
      <ChartPanel
        title="Today’s portfolio under each past move"
        explanation="The base, fully revalued at spots moved as they were then. Volatilities, rates and the date stay as they are."
        :picture
        :pending
        :problem
      />
    </div>
    <PositionTable
      v-if="risk"
      :class="{ unsettled: pending }"
      label="Contributions"
      :rows="contributions"
      :columns
      :size-of="({ expectedShortfall }) => Math.abs(expectedShortfall)"
    />
  </template>
</template>

<style scoped>
.controls.row {
  gap: 16px;
}
.facts {
  flex: none;
  width: 250px;
}
.facts > div + div {
  margin-top: 8px;
}
</style>
