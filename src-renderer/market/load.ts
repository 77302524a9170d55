/** The state of loading files: what was chosen, and what the service makes of it. */
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { parseNumber } from '../../src-main/common/numbers.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { Estimator, FileBytes, FileKind, FilesRequest, ReadOptions } from '../service/types.ts';

const PREVIEW_DELAY_MS = 150;

export interface LoadChoices {
  options: ReadOptions;
  givenNames: string[];
  /** The histories to fit; undefined is all of them. */
  names: string[] | undefined;
  window: string;
  estimator: Estimator;
  decay: string;
  projectDividends: number;
}

const ofTheFiles = () => ({ options: {}, givenNames: [], names: undefined });

/** `spotDate` is the day of the spots that the files are added to, if they are. */
export function useLoad(firstFiles: FileBytes[], spotDate: () => string | undefined) {
  const files = shallowRef(firstFiles);
  /** Counts the choices of files, and stands for their bytes in the question below. */
  const round = ref(0);
  const choices = reactive<LoadChoices>({
    ...ofTheFiles(),
    window: '252',
    estimator: 'sample',
    decay: '0.94',
    projectDividends: 0,
  });
  watch(files, () => {
    Object.assign(choices, ofTheFiles());
    round.value++;
  });

  watch(
    () => choices.givenNames,
    () => (choices.names = undefined),
  );

  function question() {
    const { window, decay, ...rest } = choices;
    const figures = {
      window: parseNumber(window) ?? undefined,
      decay: rest.estimator === 'ewma' ? (parseNumber(decay) ?? undefined) : undefined,
    };
    return { ...rest, ...figures, spotDate: spotDate(), round: round.value };
  }

  const { answer, pending, problem } = useLatest(
    () => (files.value.length > 0 ? question() : null),
    async ({ round, ...asked }: ReturnType<typeof question>, signal) => {
      const request: FilesRequest = { ...asked, files: files.value };
      return { request, preview: await call('calibrations.preview', request, { signal }) };
    },
    PREVIEW_DELAY_MS,
  );
  const current = computed(() => (answer.value?.input.round === round.value ? answer.value.value : null));
  const preview = computed(() => current.value?.preview ?? null);

  /** Outlasts a refused choice, so that the field at fault stays on show. */
  const kinds = shallowRef<FileKind[]>([]);
  watch(files, () => (kinds.value = []));
  watch(preview, (read) => {
    if (read && read.status !== 'question') kinds.value = read.files.map(({ kind }) => kind);
  });

  return { files, choices, pending, problem, preview, kinds, request: computed(() => current.value?.request ?? null) };
}
