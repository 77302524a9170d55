/** What the panels of the Position screen share, and how each asks for its picture. */
import { computed, type ComputedRef } from 'vue';
import { palette } from '../app/theme.ts';
import { useWorkspace } from '../app/workspace.ts';
import type { Palette, Picture } from '../charts/picture.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { OptionRequest, OptionTerms, ViewOf, ViewRequest } from '../service/types.ts';
import type { Subject } from './pictures/edges.ts';

export function levelNameOf({ payoff, legs }: OptionTerms): string {
  if (legs.length === 1 && legs[0].weight === 1) return `${legs[0].name} spot`;
  if (payoff !== 'basket') return payoff === 'min' ? 'Worst-of level' : 'Best-of level';
  return legs.some(({ weight }) => weight < 0) ? 'Spread level' : 'Basket level';
}

export const subjectOf = ({ terms, valuationDate }: OptionRequest): Subject => ({
  names: terms.legs.map(({ name }) => name),
  date: valuationDate,
  currency: useWorkspace().currency,
  levelName: levelNameOf(terms),
});

type Draw<Kind extends ViewRequest['kind']> = (view: ViewOf<Kind>, subject: Subject, palette: Palette) => Picture;

/** Keeps one view of an option current. */
export function useView<Request extends ViewRequest>(option: () => OptionRequest, request: () => Request | null) {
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

  /** The properties of a ChartPanel that shows this view. */
  function panel(
    draw: Draw<Request['kind']>,
  ): ComputedRef<{ picture: Picture | null; pending: boolean; problem: string | null }> {
    const picture = computed(() => {
      if (!drawn.value) return null;
      const { caution, empty, ...rest } = draw(drawn.value.view, drawn.value.subject, palette.value);
      const { caveat } = answer.value?.value ?? {};
      const withCaveat = (text?: string) => [text, caveat].filter(Boolean).join(' ');
      return { ...rest, caution: withCaveat(caution), empty: empty && withCaveat(empty) };
    });
    return computed(() => ({ picture: picture.value, pending: pending.value, problem: problem.value }));
  }

  return { drawn, pending, problem, panel };
}
