<script setup lang="ts">
import { computed } from 'vue';
import { useMessages } from '../app/messages.ts';
import { useNavigation } from '../app/navigation.ts';
import { useWorkspace } from '../app/workspace.ts';
import { call } from '../service/connection.ts';
import type { Portfolio } from '../service/types.ts';
import BookGate from './BookGate.vue';
import BookGrid from './BookGrid.vue';
import BookNotices from './BookNotices.vue';
import ExerciseAlerts from './ExerciseAlerts.vue';
import { useBook } from './store.ts';

const book = useBook();
const workspace = useWorkspace();
const navigation = useNavigation();
const messages = useMessages();
const portfolio = computed(() => workspace.portfolio);

async function deletePortfolio({ id, name }: Portfolio) {
  await call('portfolios.delete', { id });
  await workspace.refresh();
  messages.say(`Deleted the portfolio ${name}.`, async () => {
    await call('portfolios.restore', { id });
    await workspace.choose({ portfolioId: id });
  });
}
</script>

<template>
  <div class="screen">
    <div v-if="portfolio" class="row">
      <h1 class="truncate">{{ portfolio.name }}</h1>
      <span v-if="portfolio.synthetic" class="badge tone-info">Made-up names and figures</span>
      <button class="quiet" @click="navigation.open({ name: 'portfolio', portfolio })">Edit portfolio</button>
      <button class="quiet" @click="deletePortfolio(portfolio)">Delete portfolio</button>
      <button class="quiet" @click="navigation.open({ name: 'portfolio', portfolio: null })">New portfolio</button>
      <div class="row push" role="group" aria-label="The selected position">
        <button :disabled="!book.selected" @click="navigation.screen = 'position'">Open</button>
        <button :disabled="!book.selected" @click="book.editSelected">Edit</button>
        <button :disabled="!book.selected" @click="book.duplicateSelected">Duplicate</button>
        <button :disabled="!book.selected" @click="book.deleteSelected">Delete</button>
      </div>
      <button class="primary" @click="navigation.open({ name: 'ticket', position: null })">New position</button>
    </div>
    <BookGate>
      <BookNotices />
      <BookGrid />
      <p v-if="book.ledger?.totals.note" class="notice tone-warning">
        <strong>Total:</strong> {{ book.ledger.totals.note }}
      </p>
      <ExerciseAlerts />
    </BookGate>
  </div>
</template>
