/** What the panels of the Position screen share, and how each asks for its picture. */
import { computed, type Ref } from 'vue';
import { levelNameOf, type Drawn, type Subject } from '../boundary/edges.ts';
import type { Picture } from '../charts/picture.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { OptionRequest, OptionTerms, OptionValuation, View, ViewOf, ViewRequest } from '../service/types.ts';
import { palette, type Palette } from '../state/theme.ts';
import { useWorkspace } from '../state/workspace.ts';

export const subjectOf = ({ terms, valuationDate }: OptionRequest): Subject => ({
  names: terms.legs.map(({ name }) => name),
  date: valuationDate,
  currency: useWorkspace().currency,
  levelName: levelNameOf(terms),
});

/** A valuation, with the terms, the names and the date that it was made for. */
export interface Valued {
  valuation: OptionValuation;
  terms: OptionTerms;
  subject: Subject;
}

/** A view that is being kept current. A what-if's has the book's as its `base`. */
export interface ViewSource<Shown extends View> {
  drawn: Readonly<Ref<Drawn<Shown> | null>>;
  base?: Readonly<Ref<Drawn<Shown> | null>>;
  pending: Readonly<Ref<boolean>>;
  problem: Readonly<Ref<string | null>>;
}

type Draw<Shown> = (view: Shown, subject: Subject, palette: Palette, base?: Shown) => Picture;

/** The properties of a ChartPanel that shows a view. */
export function panelOf<Shown extends View>({ drawn, base, pending, problem }: ViewSource<Shown>, draw: Draw<Shown>) {
  const picture = computed(() => {
    if (!drawn.value) return null;
    const { view, subject } = drawn.value;
    const { caution, empty, ...rest } = draw(view, subject, palette.value, base?.value?.view);
    const withCaveat = (text?: string) => [text, view.caveat].filter(Boolean).join(' ');
    return { ...rest, caution: withCaveat(caution), empty: empty && withCaveat(empty) };
  });
  return computed(() => ({ picture: picture.value, pending: pending.value, problem: problem.value }));
}

/** Keeps one view of an option current. */
export function useView<Request extends ViewRequest>(
  option: () => OptionRequest,
  request: () => Request | null,
): ViewSource<ViewOf<Request['kind']>> {
  const { answer, pending, problem } = useLatest(
    () => {
      const view = request();
      return view && { ...option(), view };
    },
    (input: OptionRequest & { view: ViewRequest }, signal) => call('option.view', input, { signal }),
  );
  const drawn = computed(
    () =>
      answer.value && { view: answer.value.value as ViewOf<Request['kind']>, subject: subjectOf(answer.value.input) },
  );
  return { drawn, pending, problem };
}
