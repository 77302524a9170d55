<script setup lang="ts">
/** Every figure of a calibration, open to editing. Saving adds a version; a saved one never changes. */
import { computed, watch } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import TabStrip from '../components/TabStrip.vue';
import TextField from '../components/TextField.vue';
import { useForm } from '../forms/form.ts';
import { call } from '../service/connection.ts';
import AssetTable from './AssetTable.vue';
import CorrelationPanel from './CorrelationPanel.vue';
import CurveField from './CurveField.vue';
import { assetField, calibrationOf, CORRELATION_FIELD, RATE_FIELD, type MarketDraft } from './draft.ts';
import { VARIANCE_FIELD } from './model-draft.ts';
import ModelsPanel from './ModelsPanel.vue';
import SourcesPanel from './SourcesPanel.vue';
import { useMarket } from './store.ts';
import VersionsPanel from './VersionsPanel.vue';

const TABS = [
  { value: 'figures', label: 'Figures' },
  { value: 'models', label: 'Models' },
  { value: 'sources', label: 'Source and fit' },
  { value: 'versions', label: 'Versions' },
] as const;
const ASSET_FIGURES = ['name', 'spot', 'vol', 'yield', 'dividends'] as const;

const draft = defineModel<MarketDraft>({ required: true });
const workspace = useWorkspace();
const market = useMarket();

const form = useForm({
  read: (reader) => calibrationOf(draft.value, reader),
  check: (calibration, signal) => call('calibrations.check', { draft: calibration }, { signal }),
  save: (calibration) => market.saveEdits(calibration),
});
const { busy, problem, warned, submit, hintAt } = form;
const isNew = computed(() => !workspace.calibrations.some(({ name }) => name === draft.value.name.trim()));

// What stops a save must not hide behind another tab.
watch(problem, (refused) => {
  const rows = [...draft.value.assets.keys()];
  const fields = {
    figures: [CORRELATION_FIELD, ...rows.flatMap((i) => ASSET_FIGURES.map((key) => assetField(i, key)))],
    models: [VARIANCE_FIELD, ...rows.map((i) => assetField(i, 'model'))],
  };
  const atFault = (['figures', 'models'] as const).filter((tab) => fields[tab].some(form.hintWithin));
  if (refused && atFault.length > 0 && !atFault.some((tab) => tab === market.tab)) market.tab = atFault[0];
});
</script>

<template>
  <div class="panel padded row top heading">
    <TextField v-model="draft.name" class="name" label="Calibration name" :problem="hintAt('draft.name')" />
    <TextField v-model="draft.asOf" kind="date" label="Spots as of" :problem="hintAt('draft.asOf')" />
    <CurveField v-model="draft.rate" class="rate" label="Rate" :field="RATE_FIELD" :as-of="draft.asOf" :hints="form" />
    <div class="row fill actions">
      <p class="hint fill truncate">Rates and yields are continuously compounded.</p>
      <span v-if="market.edited" class="badge tone-warning">Not saved yet</span>
      <button :disabled="!market.edited && draft.basedOn !== undefined" @click="market.discard">Discard</button>
      <button class="primary" :disabled="!market.edited || busy" @click="submit">
        {{ isNew ? 'Save calibration' : 'Save as new version' }}
      </button>
    </div>
  </div>
  <p v-if="problem" class="notice tone-danger" role="alert">{{ problem }}</p>
  <p v-else-if="warned" class="notice tone-warning">
    Some figures look unusual, and have a note beside them. They can still be saved.
  </p>
  <TabStrip v-model="market.tab" class="fill" label="Calibration" :tabs="TABS">
    <div v-if="market.tab === 'figures'" class="columns fill">
      <AssetTable v-model="draft.assets" :as-of="draft.asOf" :hints="form" />
      <CorrelationPanel v-model="draft.assets" :hints="form" />
    </div>
    <ModelsPanel v-else-if="market.tab === 'models'" v-model="draft" :hints="form" />
    <SourcesPanel v-else-if="market.tab === 'sources'" :draft />
    <VersionsPanel v-else />
  </TabStrip>
</template>

<style scoped>
.heading.row {
  gap: 14px;
}
.name {
  width: max(200px, 20vw);
}
.rate {
  width: 150px;
}
.actions {
  margin-top: 19px;
}
.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / max(600px, 42%) minmax(0, 1fr);
  gap: 10px;
}
</style>
