<script setup lang="ts">
import { computed, ref } from 'vue';
import { useWorkspace } from '../app/workspace.ts';
import BookGate from '../book/BookGate.vue';
import BookNotices from '../book/BookNotices.vue';
import { useBook } from '../book/store.ts';
import EmptyState from '../components/EmptyState.vue';
import { GREEKS, unitOf } from '../format/measures.ts';
import { count, fixed } from '../format/numbers.ts';
import { call } from '../service/connection.ts';
import HedgeTable from './HedgeTable.vue';

const book = useBook();
const workspace = useWorkspace();
const hedges = computed(() => book.ledger?.hedges ?? []);
const trades = computed(() => hedges.value.filter((hedge) => hedge.tradeShares !== 0));
const booking = ref(false);

/** Shares carry delta alone, so the trades leave every other Greek as it is. */
const remaining = computed(() => {
  const deltaCash = hedges.value.reduce((sum, hedge) => sum + hedge.residualShares * hedge.spot, 0);
  return book.ledger && { ...book.ledger.totals, deltaCash };
});

async function bookTrades(portfolioId: number) {
  const booked: number[] = [];
  booking.value = true;
  try {
    for (const { name, tradeShares: quantity } of trades.value) {
      const terms = { kind: 'shares', label: `${name} hedge`, name, quantity } as const;
      booked.push((await call('positions.add', { portfolioId, terms })).id);
    }
  } finally {
    booking.value = false;
    book.changed(`Booked ${count(booked.length, 'hedge trade')}.`, null, async () => {
      for (const id of booked) await call('positions.delete', { id });
      return null;
    });
  }
}
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1>Hedges</h1>
      <p class="muted">The net delta in each name, and the whole shares to trade to be flat.</p>
      <span v-if="book.pending" class="badge tone-warning">{{ book.stale ? 'Stale' : 'Provisional' }}</span>
      <button
        v-if="workspace.portfolio"
        class="primary push"
        title="Adds the trades to the portfolio as share positions"
        :disabled="book.pending || booking || trades.length === 0"
        @click="bookTrades(workspace.portfolio.id)"
      >
        Book these trades
      </button>
    </div>
    <BookGate>
      <BookNotices />
      <p v-if="book.ledger?.totals.note" class="notice tone-warning">
        <strong>This hedge:</strong> {{ book.ledger.totals.note }}
      </p>
      <HedgeTable
        v-if="hedges.length > 0"
        :class="{ unsettled: book.pending }"
        :hedges
        :currency="workspace.currency"
      />
      <EmptyState
        v-else
        class="panel"
        title="Nothing to hedge yet"
        advice="No position has a value. The Book says why."
      />
      <section v-if="remaining && hedges.length > 0" class="panel padded stack left" aria-labelledby="risk-left">
        <h2 id="risk-left">Risk left after these trades</h2>
        <dl>
          <div v-for="greek in GREEKS" :key="greek.key">
            <dt>
              {{ greek.label }} <span class="hint">{{ unitOf(greek, workspace.currency) }}</span>
            </dt>
            <dd class="amount" :class="{ unsettled: book.pending }">{{ fixed(remaining[greek.key], 1) }}</dd>
            <dd class="hint">{{ greek.explanation }}</dd>
          </div>
        </dl>
      </section>
    </BookGate>
  </div>
</template>

<style scoped>
.left {
  flex: none;
}
dl {
  display: grid;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: 20px;
}
.amount {
  font-size: 18px;
  font-weight: 600;
}
</style>
