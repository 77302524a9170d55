<script setup lang="ts">
/** What the reader must know of the book as a whole before using its figures. */
import { useBook } from './store.ts';

const book = useBook();
</script>

<template>
  <p v-for="notice in book.ledger?.notices" :key="notice" class="notice tone-info">{{ notice }}</p>
</template>
