/** Where the sliders stand, and the option as it would be there. The charts on screen say which views they need. */
import { computed, inject, provide, ref, shallowReactive, shallowRef, watch } from 'vue';
import type { InjectionKey } from 'vue';
import { daysBetween, longDate } from '../../../src-main/common/dates.ts';
import { call } from '../../service/connection.ts';
import { useFollowing } from '../../service/following.ts';
import type { OptionRequest, Shock, ViewRequest, WhatIf, WhatIfRequest } from '../../service/types.ts';
import { subjectOf } from '../context.ts';

type WhatIfState = ReturnType<typeof createWhatIf>;
const WHAT_IF: InjectionKey<WhatIfState> = Symbol('what-if');

function createWhatIf(option: () => OptionRequest, isOffered: () => boolean) {
  const shocks = shallowRef<Shock[]>([]);
  const days = ref(0);
  const daysLeft = computed(() => Math.max(daysBetween(option().valuationDate, option().terms.expiry), 0));
  const isMoved = computed(() => isOffered() && (shocks.value.length > 0 || days.value > 0));
  const charts = shallowReactive(new Set<() => ViewRequest | null>());

  function reset() {
    [shocks.value, days.value] = [[], 0];
  }
  watch(() => JSON.stringify(option().terms.legs.map(({ name }) => name)), reset);
  watch(daysLeft, (most) => (days.value = Math.min(days.value, most)));

  const following = useFollowing<WhatIfRequest, WhatIf>(
    () => {
      if (!isMoved.value) return null;
      const views = [...charts].flatMap((request) => request() ?? []);
      return { ...option(), shocks: shocks.value, days: days.value, views };
    },
    (input, signal, { show, report }) =>
      call('whatIf.value', input, {
        signal,
        onEvent: ({ progress, provisional }) => (provisional ? show(provisional) : report(progress)),
      }),
  );
  /** The answer on show, with the names and the date that it was made for. */
  const shown = computed(() => {
    const { input, value } = following.answer.value ?? {};
    if (!input || !value) return null;
    return { ...value, input, subject: { ...subjectOf(input), date: value.date, baseDate: input.valuationDate } };
  });
  /** The book's figures stay until the first answer comes, or is seen to be late. */
  const isShown = computed(
    (was?: boolean) =>
      isMoved.value && (was === true || !!shown.value || following.lagging.value || !!following.problem.value),
  );

  return { ...following, shocks, days, daysLeft, isMoved, isShown, shown, charts, reset };
}

export function provideWhatIf(option: () => OptionRequest, isOffered: () => boolean): WhatIfState {
  const state = createWhatIf(option, isOffered);
  provide(WHAT_IF, state);
  return state;
}

export function useWhatIf(): WhatIfState {
  const state = inject(WHAT_IF);
  if (!state) throw new Error('There are no what-if sliders around this part of the screen.');
  return state;
}

export function describeSettlement({ kind, date }: NonNullable<WhatIf['settlement']>): string {
  return `It ${kind === 'expired' ? 'expires' : 'is exercised'} on ${longDate(date)}, so nothing is left to hold.`;
}
