<script setup lang="ts">
/** What the reader must know of the book as a whole before using its figures. */
import NoticeList from '../components/NoticeList.vue';
import { useBook } from './store.ts';

const book = useBook();
</script>

<template>
  <NoticeList :notices="book.ledger?.notices" tone="info" />
</template>
