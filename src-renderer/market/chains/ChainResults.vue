<script setup lang="ts">
/** The chosen model against the market: as charts, by quote and by expiry; and what was left out. */
import { computed, ref } from 'vue';
import { longDate } from '../../../src-main/common/dates.ts';
import { fixed } from '../../../src-main/common/numbers.ts';
import { counted } from '../../../src-main/common/text.ts';
import { palette } from '../../state/theme.ts';
import ChartPanel from '../../charts/ChartPanel.vue';
import SelectField from '../../components/SelectField.vue';
import TabStrip from '../../components/TabStrip.vue';
import TextTable from '../../components/TextTable.vue';
import type { ChainCalibration, ChainFit } from '../../service/types.ts';
import { EXPIRY_COLUMNS, QUOTE_COLUMNS } from './columns.ts';
import LeftOutQuotes from './LeftOutQuotes.vue';
import { errorPicture, pointsAt, smilePicture } from './pictures.ts';

const { calibration, fit } = defineProps<{ calibration: ChainCalibration; fit: ChainFit; pending: boolean }>();

const tab = ref('smile');
const tabs = computed(() => [
  { value: 'smile', label: 'Smile' },
  { value: 'quotes', label: 'Quotes' },
  { value: 'expiries', label: 'Expiries' },
  { value: 'left-out', label: `Left out (${fixed(calibration.leftOut.length, 0)})` },
]);

const wanted = ref('');
const shown = computed(
  () => calibration.expiries.find((own) => own.expiry === wanted.value) ?? calibration.expiries[0],
);
const expiry = computed({ get: () => shown.value.expiry, set: (chosen) => (wanted.value = chosen) });
const options = computed(() =>
  calibration.expiries.map((own) => ({
    value: own.expiry,
    label: `${longDate(own.expiry)}, ${counted(own.days, 'day')}`,
  })),
);
const points = computed(() => pointsAt(calibration, fit, expiry.value));
const smile = computed(() => smilePicture(points.value, shown.value.forward, palette.value));
const errors = computed(() => errorPicture(points.value, shown.value.forward, palette.value));
const expiries = computed(() => calibration.expiries.map((own, k) => ({ ...own, ...fit.scores[k] })));
</script>

<template>
  <TabStrip v-model="tab" class="fill" label="The fit" :tabs>
    <div v-if="tab === 'smile' || tab === 'quotes'" class="row choice">
      <SelectField v-model="expiry" label="Expiry" inline :options />
      <span class="hint">An implied volatility is the flat one that gives the price, with early exercise.</span>
    </div>
    <div v-if="tab === 'smile'" class="panels">
      <ChartPanel
        title="Market against model"
        explanation="Implied volatility by strike. A good fit stays in the band."
        :picture="smile"
        :pending
      />
      <ChartPanel
        title="Error"
        explanation="Model less mid. Inside the band is inside the spread."
        :picture="errors"
        :pending
      />
    </div>
    <TextTable
      v-else-if="tab === 'quotes'"
      class="fill"
      label="Implied volatilities"
      :rows="points"
      :columns="QUOTE_COLUMNS"
    />
    <template v-else-if="tab === 'expiries'">
      <p class="hint">Put-call parity implies each forward, once early exercise is taken out of the prices.</p>
      <TextTable class="fill" label="Forwards and errors by expiry" :rows="expiries" :columns="EXPIRY_COLUMNS" />
    </template>
    <LeftOutQuotes v-else :quotes="calibration.leftOut" />
  </TabStrip>
</template>

<style scoped>
.choice {
  --select-width: 220px;
}
</style>
