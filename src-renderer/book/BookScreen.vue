<script setup lang="ts">
import { computed, ref } from 'vue';
import { useMessages } from '../state/messages.ts';
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace } from '../state/workspace.ts';
import ExportDialog from './imports/ExportDialog.vue';
import ImportDialog from './imports/ImportDialog.vue';
import { useImports } from './imports/store.ts';
import { call } from '../service/connection.ts';
import type { Portfolio } from '../service/types.ts';
import BookGate from './BookGate.vue';
import BookGrid from './BookGrid.vue';
import BookNotices from './BookNotices.vue';
import ExerciseAlerts from './ExerciseAlerts.vue';
import MissingNames from './MissingNames.vue';
import { useBook } from './store.ts';

const book = useBook();
const workspace = useWorkspace();
const navigation = useNavigation();
const messages = useMessages();
const imports = useImports();
const exporting = ref(false);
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
      <button class="quiet" @click="imports.open()">Import…</button>
      <button class="quiet" :disabled="book.lines.length === 0" @click="exporting = true">Export…</button>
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
      <MissingNames />
      <BookGrid />
      <p v-if="book.ledger?.totals.note" class="notice tone-warning">
        <strong>Total:</strong> {{ book.ledger.totals.note }}
      </p>
      <ExerciseAlerts />
    </BookGate>
    <ImportDialog v-if="imports.opening" :first-files="imports.opening" />
    <ExportDialog v-if="exporting && portfolio" :portfolio @close="exporting = false" />
  </div>
</template>
