<script setup lang="ts">
/** Stands in for figures that need a market, until there is one. */
import { useNavigation } from '../state/navigation.ts';
import EmptyState from '../components/EmptyState.vue';

const navigation = useNavigation();
</script>

<template>
  <EmptyState
    class="panel"
    title="No calibration"
    advice="Positions need market figures to be valued: load a price history, or type the figures in on Market."
  >
    <button class="primary" @click="navigation.open({ name: 'history', files: [] })">Load a price history…</button>
    <button @click="navigation.screen = 'market'">Go to Market</button>
  </EmptyState>
</template>
