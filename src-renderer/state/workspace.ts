/** What the top bar chooses among, and what it has chosen. */
import { defineStore } from 'pinia';
import { computed, shallowRef, watchEffect } from 'vue';
import { call } from '../service/connection.ts';
import { createLatest, useLatest } from '../service/latest.ts';
import type { CalibrationSummary, MarketChoice, Settings } from '../service/types.ts';
import { themeChoice } from './theme.ts';

export const versionName = ({ name, version }: Pick<CalibrationSummary, 'name' | 'version'>) => `${name} · v${version}`;

export const useWorkspace = defineStore('workspace', () => {
  const loading = createLatest((_: null, signal) => call('app.state', {}, { signal }));
  const state = computed(() => loading.answer.value?.value ?? null);
  /** Choices that the service has not confirmed yet. They show at once. */
  const unconfirmed = shallowRef<Partial<Settings>>({});
  const settings = computed<Partial<Settings>>(() => ({ ...state.value?.settings, ...unconfirmed.value }));
  watchEffect(() => (themeChoice.value = settings.value.theme ?? 'system'));

  const portfolios = computed(() => state.value?.portfolios ?? []);
  const portfolio = computed(() => portfolios.value.find(({ id }) => id === settings.value.portfolioId) ?? null);
  const calibrationId = computed(() => settings.value.calibrationId ?? null);
  const valuationDate = computed(() => settings.value.valuationDate ?? state.value?.today ?? '');
  const chosen = useLatest(
    () => calibrationId.value,
    (id: number, signal) => call('calibrations.get', { id }, { signal }),
  );

  const refresh = () => loading.run(null);

  async function choose(change: Partial<Settings>) {
    const choices = { ...unconfirmed.value, ...change };
    unconfirmed.value = choices;
    try {
      await call('settings.update', change);
      await refresh();
    } finally {
      if (unconfirmed.value === choices) unconfirmed.value = {};
    }
  }

  return {
    state,
    problem: loading.problem,
    settings,
    portfolios,
    portfolio,
    currency: computed(() => portfolio.value?.currency ?? ''),
    calibrations: computed(() => state.value?.calibrations ?? []),
    calibrationId,
    /** Null while another is being fetched, so that it is never the wrong one. */
    calibration: computed(() => (chosen.stale.value ? null : (chosen.answer.value?.value ?? null))),
    valuationDate,
    market: computed<MarketChoice | null>(() =>
      calibrationId.value === null ? null : { calibrationId: calibrationId.value, valuationDate: valuationDate.value },
    ),
    refresh,
    choose,
  };
});
