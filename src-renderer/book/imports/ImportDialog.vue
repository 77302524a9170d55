<script setup lang="ts">
/** Shows what a file of positions was understood to hold, before anything is stored. */
import { computed, ref, shallowRef, watch } from 'vue';
import { nameKey } from '../../../src-main/common/names.ts';
import { useWorkspace } from '../../state/workspace.ts';
import FileQuestion from '../../components/FileQuestion.vue';
import ModalDialog from '../../components/ModalDialog.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { useForm } from '../../forms/form.ts';
import FileDrop from '../../market/FileDrop.vue';
import { call } from '../../service/connection.ts';
import { useLatest } from '../../service/latest.ts';
import type { FileBytes, ImportRequest, OverlapChoice, ReadOptions } from '../../service/types.ts';
import ImportPlanView from './ImportPlanView.vue';
import OverlapQuestion from './OverlapQuestion.vue';
import { useImports } from './store.ts';

const PREVIEW_DELAY_MS = 150;

const { firstFiles } = defineProps<{ firstFiles: FileBytes[] }>();
const workspace = useWorkspace();
const imports = useImports();

const files = shallowRef(firstFiles);
/** Counts the choices of a file, and stands for its bytes in the question below. */
const choice = ref(0);
const options = ref<ReadOptions>({});
const accounts = ref<string[]>();
const onOverlap = ref<OverlapChoice>();

/** Null is a new portfolio: real positions do not belong among the sample's. */
const targetId = ref(workspace.portfolio?.synthetic === false ? workspace.portfolio.id : null);
const targets = computed(() => [
  ...workspace.portfolios.map(({ id, name }) => ({ value: id, label: name })),
  { value: null, label: 'A new portfolio' },
]);
const takenNames = new Set(workspace.portfolios.map(({ name }) => nameKey(name)));
const newName = ref('');
const newCurrency = ref('');
const target = computed(() => {
  const existing = workspace.portfolios.find(({ id }) => id === targetId.value);
  if (existing) return { portfolio: existing.name };
  const currency = /^[a-z]{3}$/i.test(newCurrency.value.trim()) ? newCurrency.value : undefined;
  return { portfolio: newName.value.trim() || 'Imported positions', currency };
});

watch(
  () => firstFiles,
  (dropped) => (files.value = dropped),
);
watch(files, () => {
  [options.value, accounts.value] = [{}, undefined];
  choice.value++;
});

type Question = Omit<ImportRequest, 'file'> & { choice: number };
const question = computed((): Question | null => {
  const settings = {
    accounts: accounts.value,
    options: options.value,
    calibrationId: workspace.calibrationId ?? undefined,
  };
  return files.value.length === 1 ? { choice: choice.value, ...target.value, ...settings } : null;
});
const requestOf = ({ choice, ...rest }: Question): ImportRequest => ({ ...rest, file: files.value[0] });
const {
  answer,
  pending,
  problem: unreadable,
} = useLatest(
  () => question.value,
  (asked: Question, signal) => call('imports.preview', requestOf(asked), { signal }),
  PREVIEW_DELAY_MS,
);
const preview = computed(() => (answer.value?.input.choice === choice.value ? answer.value.value : null));
const plan = computed(() => (preview.value?.status === 'read' ? preview.value : null));
// An answer given about other positions must not stand for these.
watch(question, () => (onOverlap.value = undefined));

const { busy, problem, submit, hintAt } = useForm({
  read(reader) {
    const isNew = targetId.value === null;
    if (isNew && takenNames.has(nameKey(target.value.portfolio)))
      reader.missing('portfolio', 'Another portfolio has this name');
    return { onOverlap: onOverlap.value, currency: (isNew && newCurrency.value.trim()) || undefined };
  },
  async save(input) {
    if (!question.value) return;
    if (plan.value?.overlap && !input.onOverlap)
      throw new Error('Choose what to do about the positions already there.');
    const lacking = plan.value?.leftOut.filter(({ kind }) => kind !== 'no-position').length ?? 0;
    await imports.commit({ ...requestOf(question.value), ...input }, lacking);
    imports.close();
  },
});
</script>

<template>
  <ModalDialog
    title="Import positions"
    action="Import"
    :width="980"
    :busy="busy || pending || !plan"
    :problem
    @submit="submit"
    @close="imports.close"
  >
    <FileDrop v-model="files" single accept=".csv,.tsv,.txt,.xlsx,.xml"
      >or drop or paste a broker’s positions, a list of option symbols, or the template.</FileDrop
    >
    <div class="fields">
      <SelectField v-model="targetId" label="Into" :options="targets" />
      <template v-if="targetId === null">
        <TextField
          v-model="newName"
          label="Portfolio name"
          :placeholder="target.portfolio"
          :problem="hintAt('portfolio')"
        />
        <TextField v-model="newCurrency" label="Currency" :placeholder="plan?.currency" :problem="hintAt('currency')" />
      </template>
    </div>
    <p v-if="unreadable" class="notice tone-danger" role="alert">{{ unreadable }}</p>
    <p v-else-if="pending && !preview" class="muted">Reading…</p>
    <template v-else-if="preview?.status === 'question'">
      <FileQuestion
        v-for="each in [preview.question, ...preview.otherQuestions]"
        :key="each.option"
        v-model="options"
        :question="each"
      />
    </template>
    <template v-else-if="plan">
      <OverlapQuestion v-if="plan.overlap" v-model="onOverlap" :overlap="plan.overlap" :row-count="plan.rows.length" />
      <ImportPlanView v-model="accounts" :plan :pending />
    </template>
    <template #note>
      <p v-if="plan" class="hint">Nothing is stored until you import, and Ctrl+Z takes the whole import back.</p>
      <p v-else class="hint">
        For baskets and other terms of your own, fill in
        <button type="button" class="quiet" @click="imports.save(null, 'xlsx')">the template</button>
      </p>
    </template>
  </ModalDialog>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 2fr 2fr 1fr;
  gap: 10px;
}
</style>
