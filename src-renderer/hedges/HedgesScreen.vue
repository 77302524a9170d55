<script setup lang="ts">
import { computed, ref } from 'vue';
import { assetNamed } from '../../src-main/common/names.ts';
import { counted } from '../../src-main/common/text.ts';
import { useWorkspace } from '../state/workspace.ts';
import BookGate from '../book/BookGate.vue';
import { useBook } from '../book/store.ts';
import EmptyState from '../components/EmptyState.vue';
import NamesField from '../components/NamesField.vue';
import NoticeList from '../components/NoticeList.vue';
import TextField from '../components/TextField.vue';
import NoCalibration from '../market/NoCalibration.vue';
import NothingValued from '../scenarios/NothingValued.vue';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { HedgePlan, HedgeRequest } from '../service/types.ts';
import { useHedgeChoices } from './choices.ts';
import HedgeOptions from './HedgeOptions.vue';
import HedgeTable from './HedgeTable.vue';
import RiskLeft from './RiskLeft.vue';

const book = useBook();
const workspace = useWorkspace();
const choices = useHedgeChoices();
const assets = computed(() => workspace.calibration?.market.assets ?? []);
const unknownName = computed(() =>
  workspace.calibration ? choices.names.find((name) => !assetNamed(assets.value, name)) : undefined,
);

const { answer, problem, pending, progress } = useLatest<HedgeRequest & { edits: number }, HedgePlan>(
  () => {
    const { portfolio, market } = workspace;
    if (!portfolio || !market || !choices.valid || unknownName.value) return null;
    return { portfolioId: portfolio.id, ...market, ...choices.valid, edits: book.edits };
  },
  ({ edits, ...request }, signal, { report }) =>
    call('hedges.plan', request, { signal, onEvent: (event) => report(event.progress) }),
);
const plan = computed(() =>
  answer.value?.input.portfolioId === workspace.portfolio?.id ? answer.value?.value : undefined,
);
const booking = ref(false);

async function bookTrades({ portfolioId }: HedgeRequest, { trades }: HedgePlan) {
  booking.value = true;
  try {
    const positionIds = (await call('hedges.book', { portfolioId, trades })).map(({ id }) => id);
    book.changed(`Booked ${counted(trades.length, 'hedge trade')}.`, null, () => call('hedges.undo', { positionIds }));
  } finally {
    booking.value = false;
  }
}
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1>Hedges</h1>
      <p class="muted">The trades that flatten the portfolio, and the risk that they leave.</p>
      <span v-if="pending && plan" class="badge tone-warning">Stale</span>
      <progress v-if="pending" :value="progress" aria-label="Hedging" />
      <button
        class="primary push"
        title="Adds the trades to the portfolio as positions, all at once"
        :disabled="pending || booking || !plan?.trades.length"
        @click="answer && bookTrades(answer.input, answer.value)"
      >
        Book these trades
      </button>
    </div>
    <BookGate>
      <div class="row top choices">
        <TextField
          v-model="choices.lotSize"
          class="lot"
          kind="number"
          label="Lot size (shares)"
          :problem="choices.valid ? '' : 'Must be above 0'"
        />
        <NamesField
          v-model="choices.names"
          class="names"
          label="Names to trade"
          placeholder="All that the portfolio is exposed to"
          :assets
          :problem="unknownName && `${unknownName} is not in the calibration`"
        />
        <p class="hint fill beside">
          Chosen names, held or not, also stand in for the others: their trades leave the least variance of a day’s
          P&amp;L, at the calibration’s volatilities and correlations.
        </p>
      </div>
      <HedgeOptions :trades="plan && !pending ? plan.options : null" :currency="workspace.currency" />
      <EmptyState v-if="problem" class="panel" title="The hedge could not be planned" :advice="problem" />
      <NoCalibration v-else-if="!workspace.market" />
      <template v-else-if="plan">
        <NoticeList :notices="plan.notices" tone="info" />
        <p v-if="plan.before.totals.note" class="notice tone-warning">
          <strong>This hedge:</strong> {{ plan.before.totals.note }} The Book says why.
        </p>
        <template v-if="plan.before.totals.included > 0">
          <HedgeTable :pending :plan :currency="workspace.currency" />
          <RiskLeft :class="{ unsettled: pending }" :plan :currency="workspace.currency" />
        </template>
        <NothingValued v-else />
      </template>
    </BookGate>
  </div>
</template>

<style scoped>
.choices.row {
  gap: 14px;
}
.lot {
  flex: none;
  width: 110px;
}
.names {
  flex: none;
  width: 420px;
}
.beside {
  margin-top: 16px;
}
</style>
