/** A chart's view as the book has it or, while the sliders are moved, as they would have it. */
import { computed, onScopeDispose } from 'vue';
import { titled } from '../../boundary/edges.ts';
import type { OptionRequest, ViewOf, ViewRequest, WhatIf } from '../../service/types.ts';
import { useView } from '../context.ts';
import { describeSettlement, useWhatIf } from './state.ts';

/** Why an answer lacks a view that was asked for. */
function absence({ settlement, valuation }: WhatIf): string {
  if (settlement) return `${describeSettlement(settlement)} Move Time back to see it before then.`;
  return valuation?.option.daysToExpiry === 0
    ? 'This is its expiry day: it is exercised if it is in the money.'
    : 'It cannot be exercised early on this date.';
}

/** Whether a view is the one that a request names, rather than one of other assets that was asked for before. */
const answers = (view: object, request: ViewRequest | null) =>
  request !== null && Object.entries(request).every(([key, value]) => Reflect.get(view, key) === value);

/** `refine` adds to the what-if's request, given the book's view. */
export function useViewOrWhatIf<Request extends ViewRequest>(
  option: () => OptionRequest,
  request: () => Request | null,
  refine?: (base: ViewOf<Request['kind']> | undefined) => Partial<Extract<ViewRequest, { kind: Request['kind'] }>>,
) {
  const book = useView(option, request);
  const { charts, shown, isShown, lagging, problem } = useWhatIf();
  const base = computed(() => (book.pending.value ? null : book.drawn.value));
  const movedRequest = () => {
    const plain = request();
    return plain && { ...plain, ...refine?.(base.value?.view) };
  };
  charts.add(movedRequest);
  onScopeDispose(() => charts.delete(movedRequest));

  const moved = computed(() => {
    const view = shown.value?.views.find((drawn) => answers(drawn, request()));
    return view && shown.value && { view: view as ViewOf<Request['kind']>, subject: shown.value.subject };
  });
  const missing = computed(() => {
    const wasAsked = shown.value?.input.views.some((asked) => answers(asked, request()));
    return problem.value ?? (shown.value && wasAsked && !moved.value ? absence(shown.value) : null);
  });
  /** Until the first what-if picture comes, the book's stays, marked stale. */
  const isMoved = computed(() => isShown.value && (!!moved.value || !!missing.value));
  return {
    book: book.drawn,
    drawn: computed(() => (isMoved.value ? (moved.value ?? null) : book.drawn.value)),
    base: computed(() => (isMoved.value ? base.value : null)),
    pending: computed(() => (isMoved.value ? lagging.value : isShown.value || book.pending.value)),
    problem: computed(() => (isMoved.value ? missing.value : book.problem.value)),
    titled: (title: string) => titled(isMoved.value, title),
  };
}
