<script setup lang="ts">
/** Makes or updates a calibration from files of any kind, showing what was understood before anything is stored. */
import { computed, defineAsyncComponent, onBeforeUnmount, ref, shallowRef, watch } from 'vue';
import { useNavigation } from '../app/navigation.ts';
import { useWorkspace } from '../app/workspace.ts';
import ChoiceField from '../components/ChoiceField.vue';
import FileQuestion from '../components/FileQuestion.vue';
import ModalDialog from '../components/ModalDialog.vue';
import TextField from '../components/TextField.vue';
import { longDate } from '../format/dates.ts';
import { useForm } from '../forms/form.ts';
import { PERCENT } from '../forms/reader.ts';
import { call } from '../service/connection.ts';
import type { FileBytes, MarketPatch } from '../service/types.ts';
import { blankDraft, calibrationOf, RATE_FIELD, type MarketDraft } from './draft.ts';
import FileDrop from './FileDrop.vue';
import FitChoices from './FitChoices.vue';
import FitSummary from './FitSummary.vue';
import { knownMarket, readWhole } from './known.ts';
import { useLoad } from './load.ts';
import LoadPreview from './LoadPreview.vue';
import { applyPatches } from './patch.ts';
import { useMarket } from './store.ts';

const ChainDialog = defineAsyncComponent(() => import('../chains/ChainDialog.vue'));
const TARGETS = [
  { value: 'new', label: 'A new calibration' },
  { value: 'current', label: 'The current one' },
] as const;

const { firstFiles } = defineProps<{ firstFiles: FileBytes[] }>();
const emit = defineEmits<{ close: [] }>();
const [market, workspace, navigation] = [useMarket(), useWorkspace(), useNavigation()];
onBeforeUnmount(() => (market.adding = false));

const target = ref<(typeof TARGETS)[number]['value']>('new');
const current = computed(() => (target.value === 'current' ? market.draft : null));
const load = useLoad(firstFiles, () => (current.value ? knownMarket(current.value).asOf : undefined));
const { files, choices, pending, preview, kinds, problem: unreadable } = load;
const [name, rate, moveDate] = [ref(''), ref(''), ref(false)];
const chainPatch = shallowRef<MarketPatch | null>(null);
const fittingChain = ref(false);
const chainFiles = computed(() => files.value.filter((_, i) => kinds.value[i] === 'chain'));

/** Spots make a calibration of their own. Other files join the current one, unless that is only the sample. */
watch(
  () => kinds.value.join(),
  () => {
    const isReal = workspace.calibration?.source.kind !== 'sample';
    const hasSpots = kinds.value.includes('history') || (kinds.value.includes('chain') && !isReal);
    if (kinds.value.length > 0)
      target.value = market.draft && (!hasSpots || (market.adding && isReal)) ? 'current' : 'new';
    name.value = files.value.at(0)?.name.replace(/\.\w+$/, '') ?? '';
    chainPatch.value = null;
    fittingChain.value = kinds.value.length > 0 && kinds.value.every((kind) => kind === 'chain');
  },
);

// The fit rests on the rate and the dividends of the calibration that it goes into.
watch(target, () => (chainPatch.value = null));

const patch = computed(() => (preview.value?.status === 'fitted' ? preview.value.patch : null));
const base = computed(() => current.value ?? blankDraft(workspace.valuationDate));
const beforeChain = computed(() => applyPatches(base.value, [patch.value]).draft);
const patched = computed(() => applyPatches(base.value, [patch.value, chainPatch.value]));
const needsRate = computed(() => knownMarket(patched.value.draft).rate === undefined);
const ready = computed(() => patch.value !== null && (chainFiles.value.length === 0 || chainPatch.value !== null));
const hasSpots = computed(() => kinds.value.includes('history') || chainPatch.value !== null);

const draftWith = (named: string, flatRate: string): MarketDraft => ({
  ...patched.value.draft,
  ...(base.value.name === '' && { name: named }),
  ...(needsRate.value && { rate: { flat: { text: flatRate }, steps: [] } }),
});
/** Whether the two fields below are all that is missing. */
const isComplete = computed(() => readWhole((read) => calibrationOf(draftWith('name', '0'), read)) !== undefined);
const action = computed(() => {
  if (chainFiles.value.length > 0 && !chainPatch.value) return 'Fit the chain…';
  return !ready.value || isComplete.value ? 'Save calibration' : 'Fill in the rest…';
});

async function save() {
  const draft = draftWith(name.value, rate.value);
  const fresh = load.request.value && kinds.value.includes('history') ? [load.request.value] : [];
  const kept = [...(current.value ? market.histories : []), ...fresh];
  const calibration = readWhole((read) => calibrationOf(draft, read));
  const problems = calibration ? (await call('calibrations.check', { draft: calibration })).problems : [];
  const settings = moveDate.value ? { valuationDate: draft.asOf } : {};
  // Edits that were not saved stay on the Market screen, unless they are part of this.
  const keepsEdits = market.edited && !current.value;
  if (calibration && problems.length === 0) {
    await (keepsEdits ? market.save : market.saveEdits)(calibration, kept, settings);
  } else {
    if (keepsEdits) throw new Error('The Market screen has edits that are not saved. Save or discard them first.');
    if (moveDate.value) await workspace.choose(settings);
    market.edit(draft, kept);
  }
  navigation.screen = 'market';
  emit('close');
}

const form = useForm({
  read(reader) {
    if (kinds.value.includes('history')) reader.number('window', choices.window);
    if (choices.estimator === 'ewma') reader.number('decay', choices.decay);
    if (base.value.name === '') reader.text('draft.name', name.value);
    if (needsRate.value) reader.number(RATE_FIELD, rate.value, PERCENT);
  },
  save,
});
const { busy, problem, hintAt } = form;

function useChain(fitted: MarketPatch) {
  [chainPatch.value, fittingChain.value] = [fitted, false];
}
</script>

<template>
  <ChainDialog
    v-if="fittingChain"
    :files="chainFiles"
    :options="choices.options"
    :known="knownMarket(beforeChain)"
    @use="useChain"
    @close="fittingChain = false"
  />
  <ModalDialog
    v-else
    title="Load market files"
    :action
    :width="1000"
    :busy="busy || pending || !patch"
    :problem
    @submit="ready ? form.submit() : (fittingChain = true)"
    @close="emit('close')"
  >
    <FileDrop v-model="files">
      or drop or paste them here: daily prices, option chains, Treasury yields or dividends, as CSV or XLSX.
    </FileDrop>
    <div v-if="files.length > 0" :class="{ parts: kinds.length > 0 }">
      <div class="found">
        <p v-if="unreadable" class="notice tone-danger" role="alert">{{ unreadable }}</p>
        <p v-else-if="pending && !preview" class="muted">Reading…</p>
        <FileQuestion
          v-else-if="preview?.status === 'question'"
          v-model="choices.options"
          :question="preview.question"
        />
        <LoadPreview v-else-if="preview" :model-value="choices" :preview :pending />
        <FitSummary v-for="(fit, i) in chainPatch?.fits" :key="i" :fit>
          <div><button type="button" @click="fittingChain = true">Fit it again…</button></div>
        </FitSummary>
      </div>
      <div v-if="kinds.length > 0" class="stack choices">
        <FitChoices :model-value="choices" :kinds :hints="form" />
        <ChoiceField v-if="market.draft" v-model="target" label="Into" :options="TARGETS" />
        <TextField v-if="base.name === ''" v-model="name" label="Calibration name" :problem="hintAt('draft.name')" />
        <p v-else class="hint">The result is saved as a new version of {{ base.name }}.</p>
        <TextField
          v-if="needsRate"
          v-model="rate"
          kind="number"
          label="Rate (%)"
          hint="These files cannot tell it."
          :problem="hintAt(RATE_FIELD)"
        />
        <label v-if="ready && hasSpots" class="row">
          <input v-model="moveDate" type="checkbox" />
          Move the valuation date to {{ longDate(patched.draft.asOf) }}, the day of these spots
        </label>
        <p v-for="note in patched.notes" :key="note" class="notice tone-warning">{{ note }}</p>
      </div>
    </div>
    <template #note>
      <p v-if="ready && !isComplete" class="hint">
        The files leave some figures blank, such as a new name’s correlations.
      </p>
      <p v-else-if="ready && !current && !chainPatch" class="hint">
        A history cannot tell the yields: they start at 0.
      </p>
    </template>
  </ModalDialog>
</template>

<style scoped>
.parts {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 250px;
  align-items: start;
  gap: 16px;
}
.found {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
}
input {
  flex: none;
}
.choices {
  position: sticky;
  top: 0;
}
</style>
