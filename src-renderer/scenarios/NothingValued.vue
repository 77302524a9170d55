<script setup lang="ts">
/** Stands in for figures that would all be 0 only because every position is left out of them. */
import { useNavigation } from '../state/navigation.ts';
import EmptyState from '../components/EmptyState.vue';

const navigation = useNavigation();
</script>

<template>
  <EmptyState
    class="panel"
    title="No position has a value"
    advice="The Book gives each one’s reason. If their names are not in this calibration, choose another in the top bar."
  >
    <button @click="navigation.screen = 'book'">Go to Book</button>
  </EmptyState>
</template>
