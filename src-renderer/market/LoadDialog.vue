<script setup lang="ts">
/** Makes or updates a calibration from files of any kind, showing what was understood before anything is stored. */
import { computed, defineAsyncComponent, onBeforeUnmount } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { counted } from '../../src-main/common/text.ts';
import ChoiceField from '../components/ChoiceField.vue';
import FileQuestion from '../components/FileQuestion.vue';
import ModalDialog from '../components/ModalDialog.vue';
import NoticeList from '../components/NoticeList.vue';
import TextField from '../components/TextField.vue';
import { useForm } from '../forms/form.ts';
import { PERCENT } from '../forms/reader.ts';
import type { FileBytes, MarketPatch } from '../service/types.ts';
import { RATE_FIELD } from './draft.ts';
import FileDrop from './FileDrop.vue';
import FitChoices from './FitChoices.vue';
import FitSummary from './FitSummary.vue';
import { knownMarket } from './known.ts';
import { useLoadTarget } from './load-target.ts';
import LoadPreview from './LoadPreview.vue';
import { useMarket } from './store.ts';

const ChainDialog = defineAsyncComponent(() => import('./chains/ChainDialog.vue'));
const TARGETS = [
  { value: 'new', label: 'A new calibration' },
  { value: 'current', label: 'The current one' },
] as const;

const { firstFiles } = defineProps<{ firstFiles: FileBytes[] }>();
const emit = defineEmits<{ close: [] }>();
const market = useMarket();
onBeforeUnmount(() => (market.adding = false));

const { load, target, current, name, rate, moveDate, chainPatch, fittingChain, chainFiles, ...outcome } =
  useLoadTarget(firstFiles);
const { patch, base, beforeChain, patched, needsRate, ready, hasSpots, isComplete } = outcome;
const { files, choices, pending, preview, kinds, problem: unreadable } = load;
const warnings = computed(() =>
  [patch.value, chainPatch.value].flatMap((each) => each?.fits ?? []).flatMap((fit) => fit.warnings),
);

const action = computed(() => {
  if (chainFiles.value.length > 0 && !chainPatch.value) return 'Fit the chain…';
  return !ready.value || isComplete.value ? 'Save calibration' : 'Fill in the rest…';
});

const form = useForm({
  read(reader) {
    if (kinds.value.includes('history')) reader.number('window', choices.window);
    if (choices.estimator === 'ewma') reader.number('decay', choices.decay);
    if (base.value.name === '') reader.text('draft.name', name.value);
    if (needsRate.value) reader.number(RATE_FIELD, rate.value, PERCENT);
  },
  async save() {
    await outcome.save();
    emit('close');
  },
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
      or drop or paste them here: daily prices, option chains, interest rates or dividends, as CSV or XLSX.
    </FileDrop>
    <div v-if="files.length > 0" :class="{ parts: kinds.length > 0 }">
      <div class="found">
        <p v-if="unreadable" class="notice tone-danger" role="alert">{{ unreadable }}</p>
        <p v-else-if="pending && !preview" class="muted">Reading…</p>
        <template v-else-if="preview?.status === 'question'">
          <FileQuestion
            v-for="question in [preview.question, ...preview.otherQuestions]"
            :key="question.option"
            v-model="choices.options"
            :question
          />
        </template>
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
        <NoticeList :notices="patched.notes" tone="warning" />
      </div>
    </div>
    <template #note>
      <p v-if="warnings.length > 0" class="hint">
        <span class="badge tone-warning">{{ counted(warnings.length, 'warning') }}</span> to read above before you save.
      </p>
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

.choices {
  position: sticky;
  top: 0;
}
</style>
