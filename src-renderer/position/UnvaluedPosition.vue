<script setup lang="ts">
/** Why a position has no figures, and what would give it some. */
import { computed } from 'vue';
import { useNavigation } from '../state/navigation.ts';
import MissingNames from '../book/MissingNames.vue';
import { useBook } from '../book/store.ts';
import EmptyState from '../components/EmptyState.vue';
import type { Position } from '../service/types.ts';

const { position, reason, expired } = defineProps<{ position: Position; reason: string; expired?: boolean }>();
const [book, navigation] = [useBook(), useNavigation()];

const automatic = computed(() => {
  const { terms } = position;
  return terms.kind === 'option' && terms.method !== 'auto' ? ({ ...terms, method: 'auto' } as const) : null;
});
</script>

<template>
  <EmptyState
    v-if="expired"
    class="panel"
    title="Expired"
    :advice="`${reason} The totals leave it out. To see it as it was, choose an earlier valuation date above.`"
  >
    <button @click="book.editSelected">Edit the position</button>
    <button @click="book.deleteSelected">Delete the position</button>
  </EmptyState>
  <template v-else>
    <MissingNames :position />
    <EmptyState class="panel" title="Not valued" :advice="reason">
      <button v-if="automatic" class="primary" @click="book.update(position, automatic)">
        Choose the method automatically
      </button>
      <button @click="book.editSelected">Edit the position</button>
      <button @click="navigation.screen = 'market'">Go to Market</button>
      <button @click="book.revalue()">Try again</button>
    </EmptyState>
  </template>
</template>
