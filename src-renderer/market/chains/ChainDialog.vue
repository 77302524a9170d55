<script setup lang="ts">
/** Fits the volatility models to an option chain, and hands the chosen one to the calibration's draft. */
import { computed, ref, shallowRef, watch } from 'vue';
import { counted } from '../../../src-main/common/text.ts';
import BadRows from '../../components/BadRows.vue';
import FileQuestion from '../../components/FileQuestion.vue';
import ModalDialog from '../../components/ModalDialog.vue';
import NoticeList from '../../components/NoticeList.vue';
import { useForm } from '../../forms/form.ts';
import { call } from '../../service/connection.ts';
import { useLatest } from '../../service/latest.ts';
import type {
  ChainModel,
  ChainOutcome,
  ChainPreview,
  ChainRequest,
  FileBytes,
  KnownMarket,
  MarketPatch,
  ReadOptions,
} from '../../service/types.ts';
import ChainFields from './ChainFields.vue';
import ChainResults from './ChainResults.vue';
import { blankInputs, dividendEntries, knownPart, readInputs } from './inputs.ts';
import LeftOutQuotes from './LeftOutQuotes.vue';
import ModelChoice from './ModelChoice.vue';

/** A fit takes seconds, so it waits for a number to be typed in full. */
const FIT_DELAY_MS = 400;

const {
  files,
  options = {},
  known = { assets: [] },
} = defineProps<{
  files: FileBytes[];
  options?: ReadOptions;
  known?: KnownMarket;
}>();
const emit = defineEmits<{ close: []; use: [patch: MarketPatch] }>();

const answers = ref(options);
const typed = ref(blankInputs());
const model = ref<ChainModel>('local-vol');
/** The last thing understood. It outlasts a slip or a refusal, so that the fields keep their choices. */
const outcome = shallowRef<ChainOutcome | null>(null);
const knownDividends = computed(() => known.assets.find(({ name }) => name === outcome.value?.name)?.dividends ?? []);

const form = useForm({
  read: (reader) => readInputs(typed.value, knownDividends.value, reader),
  save() {
    if (!fit.value || isStale.value) return Promise.reject(new Error('There is no fit to use yet.'));
    emit('use', fit.value.patch);
    return Promise.resolve();
  },
});

const { answer, pending, progress, problem } = useLatest(
  () => form.valid.value && { options: answers.value, inputs: form.valid.value, known: knownPart(known) },
  (request: Omit<ChainRequest, 'files'>, signal, { report }): Promise<ChainPreview> =>
    call('chains.preview', { ...request, files }, { signal, onEvent: (event) => report(event.progress) }),
  FIT_DELAY_MS,
);
const questions = computed(() => {
  const preview = answer.value?.value;
  return preview?.status === 'question' ? [preview.question, ...preview.otherQuestions] : [];
});
const isStale = computed(() => pending.value || answer.value?.value !== outcome.value);
const fitted = computed(() => (outcome.value?.status === 'fitted' ? outcome.value : null));
const fit = computed(() => fitted.value?.fits.find((own) => own.model === model.value));

watch(answer, (latest) => {
  if (latest && latest.value.status !== 'question') outcome.value = latest.value;
});
watch(
  () => outcome.value?.name,
  () => (typed.value.dividends = dividendEntries(knownDividends.value)),
  { flush: 'sync' },
);
// What was typed of one underlying is not true of another.
watch(
  () => typed.value.name,
  () => {
    if (!outcome.value?.names.length) return;
    Object.assign(typed.value, { exercise: '', spot: '', yield: '', dividends: dividendEntries(knownDividends.value) });
  },
);
</script>

<template>
  <ModalDialog
    title="Fit an option chain"
    action="Use this fit"
    :width="1220"
    :busy="pending || !fit"
    :problem="form.problem.value ?? problem"
    @close="emit('close')"
    @submit="form.submit"
  >
    <FileQuestion v-for="question in questions" :key="question.option" v-model="answers" :question />
    <ChainFields v-if="questions.length === 0" v-model="typed" :outcome :hints="form" />
    <BadRows v-if="outcome" :rows="outcome.badRows" :count="outcome.badRowCount" />
    <div v-if="outcome?.status === 'needs'" class="notice tone-info" role="status">
      <p v-for="{ input, message } in outcome.needs" :key="input">{{ message }}</p>
      <p>Fill in the marked fields above.</p>
    </div>
    <div v-else-if="outcome?.status === 'unfit'" class="stack results">
      <p class="notice tone-danger" role="alert">{{ outcome.reason }}</p>
      <LeftOutQuotes :quotes="outcome.leftOut" />
    </div>
    <template v-else-if="fitted && fit">
      <div class="stack remarks" :class="{ unsettled: isStale }">
        <NoticeList :notices="fitted.warnings" tone="warning" />
        <p class="hint">{{ fitted.assumptions.join(' ') }}</p>
      </div>
      <div class="panels results" :class="{ unsettled: isStale }">
        <ModelChoice v-model="model" :fits="fitted.fits" />
        <ChainResults :calibration="fitted" :fit :pending="isStale" />
      </div>
    </template>
    <template #note>
      <label v-if="pending" class="row hint">Fitting… <progress :value="progress" /></label>
      <p v-else-if="fitted" class="hint">
        {{ counted(fitted.quoteCount, 'quote') }} read. The fit gives {{ fitted.name }} its spot, yield and volatility
        in the draft; nothing is stored until you save that.
      </p>
    </template>
  </ModalDialog>
</template>

<style scoped>
.remarks {
  gap: 4px;
}
.results {
  height: 430px;
}
</style>
