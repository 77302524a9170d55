/** How the trader wants to hedge. It is kept while other screens are on show. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { parseNumber } from '../../src-main/common/numbers.ts';
import type { HedgeChoices, OptionTerms } from '../service/types.ts';

export const useHedgeChoices = defineStore('hedge-choices', () => {
  const lotSize = ref('1');
  const names = ref<string[]>([]);
  const neutralise = ref<HedgeChoices['neutralise']>(['gamma']);
  const options = shallowRef<OptionTerms[]>([]);
  const lot = computed(() => parseNumber(lotSize.value) ?? 0);
  return {
    lotSize,
    names,
    neutralise,
    options,
    /** Null while the lot size is not one. */
    valid: computed((): HedgeChoices | null =>
      lot.value > 0
        ? { lotSize: lot.value, names: names.value, neutralise: neutralise.value, options: options.value }
        : null,
    ),
  };
});
