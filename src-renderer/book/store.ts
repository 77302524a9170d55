/** The chosen portfolio, valued in the chosen market, and the changes that a trader makes to it. */
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { useMessages } from '../state/messages.ts';
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace } from '../state/workspace.ts';
import { call } from '../service/connection.ts';
import { useLatest, type Interim } from '../service/latest.ts';
import type { Book, InputOf, Position, PositionTerms } from '../service/types.ts';
import { ledgerOf, titleOf, withUpdate, type Ledger } from './lines.ts';

/** `edits` only makes a changed book a new question. */
type Question = InputOf<'book.value'> & { edits: number };

async function valueBook({ edits, ...input }: Question, signal: AbortSignal, interim: Interim<Ledger>) {
  const { previous, show, report } = interim;
  let ledger: Ledger | undefined;
  const takeIn = (book: Book) => (ledger = ledger ? withUpdate(ledger, book) : ledgerOf(book, previous?.lines ?? []));
  const onEvent = (update: Book) => {
    show(takeIn(update));
    report(update.progress);
  };
  return takeIn(await call('book.value', { ...input, changesOnly: true }, { signal, onEvent }));
}

export const useBook = defineStore('book', () => {
  const [workspace, messages, navigation] = [useWorkspace(), useMessages(), useNavigation()];
  const edits = ref(0);
  const selectedId = ref<number | null>(null);

  const valuation = useLatest<Question, Ledger>(() => {
    const { portfolio, calibrationId, valuationDate } = workspace;
    return portfolio && { portfolioId: portfolio.id, calibrationId, valuationDate, edits: edits.value };
  }, valueBook);
  const ledger = computed(() => {
    const answer = valuation.answer.value;
    return answer && answer.input.portfolioId === workspace.portfolio?.id ? answer.value : null;
  });
  const lines = computed(() => {
    const current = ledger.value?.lines ?? [];
    return valuation.stale.value ? current.map((line) => ({ ...line, stale: line.figures !== null })) : current;
  });
  /** With nothing chosen, the first line. A position that was just booked is no line until its row arrives. */
  const selectedPlace = computed(() => {
    if (selectedId.value === null) return 0;
    return ledger.value?.places.get(selectedId.value) ?? (valuation.stale.value ? -1 : 0);
  });
  const selected = computed(() => (selectedPlace.value < 0 ? undefined : lines.value.at(selectedPlace.value)));

  function revalue(select = selectedId.value) {
    selectedId.value = select;
    edits.value++;
  }

  /** Shows a change, and says how to take it back. */
  function changed(text: string, select: number | null, undo: () => Promise<Position | null>) {
    revalue(select);
    messages.say(text, async () => revalue((await undo())?.id));
  }

  async function add(portfolioId: number, terms: PositionTerms) {
    const position = await call('positions.add', { portfolioId, terms });
    changed(`Booked ${titleOf(position)}.`, position.id, () => call('positions.delete', { id: position.id }));
  }

  async function update({ id, terms: before }: Position, terms: PositionTerms) {
    const position = await call('positions.update', { id, terms });
    changed(`Changed ${titleOf(position)}.`, id, () => call('positions.update', { id, terms: before }));
  }

  async function duplicate(position: Position) {
    const { id } = await call('positions.duplicate', { id: position.id });
    changed(`Duplicated ${titleOf(position)}.`, id, () => call('positions.delete', { id }));
  }

  async function remove(position: Position) {
    const { id } = position;
    const next = neighbour(1) ?? neighbour(-1);
    await call('positions.delete', { id });
    changed(`Deleted ${titleOf(position)}.`, next, () => call('positions.restore', { id }));
  }

  function neighbour(offset: number): number | null {
    const index = selectedPlace.value + offset;
    return index < 0 ? null : (lines.value.at(index)?.position.id ?? null);
  }

  const onSelected = (act: (position: Position) => unknown) => () => selected.value && act(selected.value.position);

  return {
    ledger,
    lines,
    /** Counts the changes to the book. */
    edits,
    selected,
    selectedPlace,
    pending: valuation.pending,
    progress: valuation.progress,
    problem: valuation.problem,
    stale: valuation.stale,
    select: (id: number | null) => (selectedId.value = id),
    step: (offset: number) => (selectedId.value = neighbour(offset) ?? selectedId.value),
    revalue,
    changed,
    add,
    update,
    editSelected: onSelected((position) => navigation.open({ name: 'ticket', position })),
    duplicateSelected: onSelected(duplicate),
    deleteSelected: onSelected(remove),
  };
});
