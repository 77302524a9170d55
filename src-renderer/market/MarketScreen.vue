<script setup lang="ts">
import { computed } from 'vue';
import { useMessages } from '../state/messages.ts';
import { useWorkspace, versionName } from '../state/workspace.ts';
import EmptyState from '../components/EmptyState.vue';
import { onPaste, readFiles } from './files.ts';
import MarketEditor from './MarketEditor.vue';
import { useMarket } from './store.ts';

const workspace = useWorkspace();
const market = useMarket();
const base = computed(() => workspace.calibrations.find(({ id }) => id === market.draft?.basedOn));

onPaste((pasted) => {
  if (!document.querySelector('dialog[open]')) readFiles(pasted).then(market.load, useMessages().fail);
});
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1 class="truncate">{{ base ? versionName(base) : market.draft ? 'New calibration' : 'Market' }}</h1>
      <p v-if="base" class="muted truncate fill" :title="market.sourceOf(base)">{{ market.sourceOf(base) }}</p>
      <span class="push" />
      <button v-if="base" :disabled="market.edited" @click="market.remove(base)">Delete version</button>
      <button :disabled="market.edited" @click="market.startBlank">Type in a new one</button>
      <button @click="market.load([])">Load a price history…</button>
      <button @click="market.load([], true)">Add a chain, rates or dividends…</button>
    </div>
    <MarketEditor v-if="market.draft" :key="market.draft.basedOn" v-model="market.draft" />
    <EmptyState
      v-else-if="workspace.calibrationId === null"
      class="panel"
      title="No calibration"
      advice="Drop daily prices or an option chain on this window, paste them from a spreadsheet, or type the figures in."
    />
  </div>
</template>
