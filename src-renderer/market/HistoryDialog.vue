<script setup lang="ts">
/** Fits a calibration to price histories, showing what was understood before anything is stored. */
import { computed, ref, shallowRef, watch } from 'vue';
import { useNavigation } from '../app/navigation.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TextField from '../components/TextField.vue';
import { longDate } from '../format/dates.ts';
import { parseNumber } from '../format/numbers.ts';
import { useForm } from '../forms/form.ts';
import { PERCENT } from '../forms/reader.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { FileBytes, HistoryRequest, ReadOptions } from '../service/types.ts';
import { RATE_FIELD } from './draft.ts';
import FileDrop from './FileDrop.vue';
import HistoryPreviewTable from './HistoryPreviewTable.vue';
import { useMarket } from './store.ts';

const PREVIEW_DELAY_MS = 150;

const { firstFiles } = defineProps<{ firstFiles: FileBytes[] }>();
const emit = defineEmits<{ close: [] }>();
const market = useMarket();
const navigation = useNavigation();

const files = shallowRef(firstFiles);
/** Counts the choices of files, and stands for their bytes in the question below. */
const choice = ref(0);
const options = ref<ReadOptions>({});
const names = ref<string[]>();
const returns = ref('252');
const name = ref('');
const rate = ref('');
const moveDate = ref(false);

watch(
  files,
  (chosen) => {
    [options.value, names.value] = [{}, undefined];
    name.value = chosen.at(0)?.name.replace(/\.\w+$/, '') ?? '';
    choice.value++;
  },
  { immediate: true },
);

const {
  answer,
  pending,
  problem: unreadable,
} = useLatest(
  () => {
    const window = parseNumber(returns.value) ?? undefined;
    return files.value.length > 0 ? { choice: choice.value, names: names.value, window, options: options.value } : null;
  },
  ({ choice, ...request }: Omit<HistoryRequest, 'files'> & { choice: number }, signal) =>
    call('calibrations.previewHistory', { ...request, files: files.value }, { signal }),
  PREVIEW_DELAY_MS,
);
const preview = computed(() => (answer.value?.input.choice === choice.value ? answer.value.value : null));
const fit = computed(() => (preview.value?.status === 'fitted' ? preview.value.fit : null));

const { busy, problem, submit, hintAt } = useForm({
  read(reader) {
    reader.number('window', returns.value);
    return { name: reader.text('draft.name', name.value), rate: reader.number(RATE_FIELD, rate.value, PERCENT) };
  },
  async save(input) {
    if (!fit.value || pending.value) throw new Error('There is no fit to save yet.');
    const { source, correlation } = fit.value;
    const assets = fit.value.assets.map((asset) => ({ ...asset, yield: 0, dividends: [] }));
    const draft = {
      name: input.name,
      asOf: source.to,
      source: { kind: 'files' as const },
      market: { rate: input.rate, assets, correlation },
    };
    await market.save(draft, moveDate.value ? { valuationDate: source.to } : {});
    navigation.screen = 'market';
    emit('close');
  },
});
</script>

<template>
  <ModalDialog
    title="Load a price history"
    action="Save calibration"
    :width="820"
    :busy="busy || pending || !fit"
    :problem
    @submit="submit"
    @close="emit('close')"
  >
    <FileDrop v-model="files" />
    <p v-if="unreadable" class="notice tone-danger" role="alert">{{ unreadable }}</p>
    <p v-else-if="pending && !preview" class="muted">Reading…</p>
    <div v-else-if="preview?.status === 'question'" class="notice tone-info stack" role="group" aria-label="A question">
      <p>{{ preview.question.message }}</p>
      <div class="row wrap">
        <button
          v-for="{ value, label } in preview.question.choices"
          :key="value"
          type="button"
          @click="options = { ...options, [preview.question.option]: value }"
        >
          {{ label }}
        </button>
      </div>
    </div>
    <HistoryPreviewTable v-else-if="preview" v-model="names" :preview :pending />
    <div v-if="files.length > 0" class="fields">
      <TextField v-model="name" label="Calibration name" :problem="hintAt('draft.name')" />
      <TextField v-model="returns" kind="number" label="Window (daily returns)" :problem="hintAt('window')" />
      <TextField
        v-model="rate"
        kind="number"
        label="Rate (%)"
        hint="Prices cannot tell it."
        :problem="hintAt(RATE_FIELD)"
      />
    </div>
    <label v-if="fit" class="row">
      <input v-model="moveDate" type="checkbox" />
      Move the valuation date to {{ longDate(fit.source.to) }}, the day of these spots
    </label>
    <template #note>
      <p v-if="fit" class="hint">Yields start at 0, with no dividends. Add them on the Market screen.</p>
    </template>
  </ModalDialog>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 2fr 1fr 1fr;
  gap: 10px;
}
</style>
