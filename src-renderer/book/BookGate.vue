<script setup lang="ts">
/** Shows its slot once there is a book with positions in it, and until then says what to do. */
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace } from '../state/workspace.ts';
import EmptyState from '../components/EmptyState.vue';
import { useImports } from './imports/store.ts';
import { useBook } from './store.ts';

const book = useBook();
const workspace = useWorkspace();
const imports = useImports();
const navigation = useNavigation();
</script>

<template>
  <EmptyState v-if="!workspace.portfolio" class="panel" title="No portfolio" advice="Create one to book positions in.">
    <button class="primary" @click="navigation.open({ name: 'portfolio', portfolio: null })">Create a portfolio</button>
    <button @click="imports.open()">Import positions…</button>
  </EmptyState>
  <EmptyState v-else-if="book.problem" class="panel" title="The book could not be valued" :advice="book.problem">
    <button @click="book.revalue()">Try again</button>
  </EmptyState>
  <slot v-else-if="book.lines.length > 0" />
  <EmptyState
    v-else-if="book.ledger"
    class="panel"
    title="This portfolio is empty"
    advice="Book an option or shares on the names in the chosen calibration, or import a broker’s file. To bring in other names, load their price history."
  >
    <button class="primary" @click="navigation.open({ name: 'ticket', position: null })">Book a position</button>
    <button @click="imports.open()">Import positions…</button>
    <button @click="navigation.open({ name: 'history', files: [] })">Load a price history…</button>
  </EmptyState>
</template>
