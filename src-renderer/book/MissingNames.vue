<script setup lang="ts">
/** The names that keep positions from being valued, and the three ways to supply them. */
import { computed, ref } from 'vue';
import { counted } from '../../src-main/common/text.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useMarket } from '../market/store.ts';
import type { Position } from '../service/types.ts';
import { missingNames } from './names.ts';
import RenameDialog from './RenameDialog.vue';
import { useBook } from './store.ts';

/** With a position, only its names. */
const { position = null } = defineProps<{ position?: Position | null }>();
const [book, workspace, market] = [useBook(), useWorkspace(), useMarket()];
const known = computed(() => workspace.calibration?.market.assets.map(({ name }) => name) ?? []);
const missing = computed(() => {
  const failed = position
    ? [position]
    : book.lines.filter(({ state }) => state === 'failed').map((line) => line.position);
  const isLoading = workspace.calibrationId !== null && !workspace.calibration;
  return isLoading ? [] : missingNames(failed, known.value);
});
const renaming = ref(false);
</script>

<template>
  <div v-if="missing.length > 0" class="notice tone-warning row" role="group" aria-label="Missing market data">
    <p class="fill truncate" :title="missing.join(', ')">
      <strong>No market data for {{ counted(missing.length, 'name') }}:</strong> {{ missing.join(', ') }}
    </p>
    <button @click="market.load([], true)">Load files…</button>
    <button @click="market.addNames(missing)">Type the figures</button>
    <button v-if="known.length > 0" @click="renaming = true">Use another name…</button>
    <RenameDialog v-if="renaming" :missing :known @close="renaming = false" />
  </div>
</template>
