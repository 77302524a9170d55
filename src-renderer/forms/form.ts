/** Inline validation and submitting, for every form. The page finds slips of typing; the service judges the rest. */
import { computed, nextTick, ref, shallowRef, watch } from 'vue';
import { messageOf, ServiceError } from '../service/client.ts';
import { useLatest } from '../service/latest.ts';
import type { Checked, Problem } from '../service/types.ts';
import { createReader, type Reader } from './reader.ts';

/** Long enough not to scold a half-typed number. */
const CHECK_DELAY_MS = 200;

export interface FormSpec<Input> {
  read: (reader: Reader) => Input;
  check?: (input: Input, signal: AbortSignal) => Promise<Checked>;
  save: (input: Input) => Promise<void>;
}

const isWithin = (field: string, parent: string) =>
  field.startsWith(parent) && /^($|[.[])/.test(field.slice(parent.length));

export function useForm<Input>({ read, check, save }: FormSpec<Input>) {
  const reading = computed(() => {
    const reader = createReader();
    return { input: read(reader), slips: reader.slips };
  });
  const attempted = ref(false);
  const busy = ref(false);
  /** Why the last submission failed, until the form is edited. */
  const refusal = shallowRef<{ message: string; problems: Problem[] } | null>(null);
  watch(reading, () => (refusal.value = null));

  const { answer, pending } = useLatest(
    () => (check ? reading.value.input : null),
    async (input: Input, signal) => {
      // What could not be read reaches the service as nothing, and its complaint about that would outlast the slip.
      const unread = new Set(reading.value.slips.map((slip) => slip.field));
      const checked = await check?.(input, signal);
      return checked && { ...checked, problems: checked.problems.filter(({ field }) => !unread.has(field)) };
    },
    CHECK_DELAY_MS,
  );
  const judged = computed(() => answer.value?.value ?? { problems: [], warnings: [] });

  const hints = computed(() => {
    const problems = [...judged.value.problems, ...(refusal.value?.problems ?? [])];
    const byField = new Map(problems.map(({ field, hint }) => [field, hint]));
    for (const { field, hint, blank } of reading.value.slips) {
      if (attempted.value || !blank) byField.set(field, hint);
    }
    return byField;
  });

  async function refuse(message: string, problems: Problem[]) {
    refusal.value = { message, problems };
    await nextTick();
    (document.querySelector('dialog[open]') ?? document).querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }

  async function submit() {
    if (busy.value) return;
    attempted.value = true;
    if (reading.value.slips.length > 0) return refuse('Not saved. Correct the marked fields.', []);
    busy.value = true;
    try {
      await save(reading.value.input);
      attempted.value = false;
    } catch (error) {
      const problems = error instanceof ServiceError ? error.failure.problems : [];
      // A problem's full message names its field by a path, which means nothing on a screen.
      await refuse(problems.length > 0 ? `Not saved. ${problems[0].hint}.` : messageOf(error), problems);
    } finally {
      busy.value = false;
    }
  }

  return {
    busy,
    submit,
    problem: computed(() => refusal.value?.message ?? null),
    warned: computed(() => judged.value.warnings.length > 0),
    /** The input, once nothing is known to be wrong with it. */
    valid: computed(() => {
      const { input, slips } = reading.value;
      return slips.length + judged.value.problems.length === 0 && !pending.value ? input : null;
    }),
    /** What is doubtful, but does not stop a save, at a field or anywhere inside it. */
    warningWithin: (parent: string) => judged.value.warnings.find(({ field }) => isWithin(field, parent))?.hint,
    hintAt: (field: string) => hints.value.get(field),
    /** The first problem at a field or anywhere inside it. */
    hintWithin: (parent: string) => [...hints.value].find(([field]) => isWithin(field, parent))?.[1],
  };
}

export type FormHints = Pick<ReturnType<typeof useForm>, 'hintAt' | 'hintWithin' | 'warningWithin'>;
