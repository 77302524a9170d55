<script setup lang="ts">
import { computed } from 'vue';
import { exposureColumns, type FigureColumn } from '../components/figure-column.ts';
import FigureTable from '../components/FigureTable.vue';
import { fixed } from '../format/numbers.ts';
import type { Hedge } from '../service/types.ts';

const { currency } = defineProps<{ hedges: Hedge[]; currency: string }>();

function tradeText({ tradeShares }: Hedge): string {
  return tradeShares === 0 ? 'Flat' : `${tradeShares > 0 ? 'Buy' : 'Sell'} ${fixed(Math.abs(tradeShares), 0)}`;
}

function shares(key: Exclude<keyof Hedge, 'name'>, label: string, explanation: string): FigureColumn<Hedge> {
  return { label, explanation, unit: 'shares', decimals: 1, value: (hedge) => hedge[key] };
}

const columns = computed((): FigureColumn<Hedge>[] => {
  const { spot, deltaShares, deltaCash, gamma, crossGamma, vega } = exposureColumns(currency);
  return [
    spot,
    shares('optionShares', 'Options’ delta', 'The shares that the options behave like.'),
    shares('heldShares', 'Held', 'The shares in the portfolio.'),
    { ...deltaShares, label: 'Net delta' },
    { ...deltaCash, label: 'Net delta' },
    { ...shares('tradeShares', 'Trade', 'The whole shares that flatten the delta.'), text: tradeText, strong: true },
    {
      ...shares('tradeCash', 'Cost', 'Of the trade at spot; a sale is negative.'),
      unit: currency,
      decimals: 0,
      total: true,
    },
    shares('residualShares', 'Delta left', 'What rounding to whole shares leaves.'),
    gamma,
    crossGamma,
    vega,
  ];
});
</script>

<template>
  <FigureTable class="panel" label="Hedge by underlying" :rows="hedges" :columns />
</template>
