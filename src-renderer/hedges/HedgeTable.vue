<script setup lang="ts">
import { computed } from 'vue';
import { figureOf } from '../../src-main/common/measures.ts';
import { exposureColumns, type FigureColumn } from '../components/figure-column.ts';
import FigureTable from '../components/FigureTable.vue';
import MeaningsList from '../components/MeaningsList.vue';
import type { HedgePlan, ShareTrade } from '../service/types.ts';
import { tradeText } from './trade-text.ts';

const { plan, currency } = defineProps<{ plan: HedgePlan; currency: string; pending: boolean }>();

function shares(
  key: Exclude<keyof ShareTrade, 'name' | 'tradable'>,
  label: string,
  explanation: string,
): FigureColumn<ShareTrade> {
  return { label, explanation, unit: 'shares', decimals: 1, value: (trade) => figureOf(trade, key) };
}

function shareTradeText({ tradeShares, tradable, exactShares }: ShareTrade): string {
  if (!tradable) return 'Not traded';
  return tradeText(
    tradeShares,
    Math.abs(exactShares) <= 0.5 && plan.shares.every((each) => each.tradable) ? 'Flat' : 'None',
  );
}

const columns = computed((): FigureColumn<ShareTrade>[] => {
  const { spot, deltaShares, deltaCash, ...others } = exposureColumns(currency);
  const newOptions = shares('hedgeOptionShares', 'New options', 'The delta of the option trades above.');
  return [
    spot,
    shares('optionShares', 'Options’ delta', 'The shares that the options behave like.'),
    shares('heldShares', 'Held', 'The shares in the portfolio.'),
    ...(plan.options.length > 0 ? [newOptions] : []),
    { ...deltaShares, label: 'Net delta' },
    { ...deltaCash, label: 'Net delta' },
    { ...shares('tradeShares', 'Trade', 'The whole lots nearest to the hedge.'), text: shareTradeText, strong: true },
    {
      ...shares('tradeCash', 'Cost', 'Of the trade at spot; a sale is negative.'),
      unit: currency,
      decimals: 0,
      total: true,
    },
    shares('residualShares', 'Delta left', 'After the trade.'),
    ...Object.values(others).map((column) => ({ ...column, label: `${column.label} left` })),
  ];
});
</script>

<template>
  <FigureTable class="panel" :class="{ unsettled: pending }" label="Hedge by underlying" :rows="plan.shares" :columns />
  <MeaningsList :meanings="columns" />
</template>
