<script setup lang="ts">
import { computed } from 'vue';
import { useNavigation } from '../app/navigation.ts';
import { useWorkspace, versionName } from '../app/workspace.ts';
import EmptyState from '../components/EmptyState.vue';
import { longDate } from '../format/dates.ts';
import { count } from '../format/numbers.ts';
import type { CalibrationSource } from '../service/types.ts';
import MarketEditor from './MarketEditor.vue';
import { useMarket } from './store.ts';

const workspace = useWorkspace();
const navigation = useNavigation();
const market = useMarket();
const summaryOf = (id?: number) => workspace.calibrations.find((calibration) => calibration.id === id);
const base = computed(() => summaryOf(market.draft?.basedOn));

function describe(source: CalibrationSource): string {
  if (source.kind === 'sample') return 'Synthetic: these names and figures are made up.';
  if (source.kind === 'history') {
    const span = `${longDate(source.from)} to ${longDate(source.to)}`;
    return `Fitted to ${count(source.returns, 'daily return')} in ${source.files.join(', ')}, ${span}.`;
  }
  const parent = summaryOf(source.basedOn);
  return parent ? `Edited from ${versionName(parent)}.` : 'Typed in.';
}
</script>

<template>
  <div class="screen">
    <div class="row">
      <h1 class="truncate">{{ base ? versionName(base) : market.draft ? 'New calibration' : 'Market' }}</h1>
      <p v-if="base" class="muted truncate fill" :title="describe(base.source)">{{ describe(base.source) }}</p>
      <span class="push" />
      <button v-if="base" :disabled="market.edited" @click="market.remove(base)">Delete version</button>
      <button :disabled="market.edited" @click="market.startBlank">Type in a new one</button>
      <button @click="navigation.open({ name: 'history', files: [] })">Load a price history…</button>
    </div>
    <MarketEditor v-if="market.draft" :key="market.draft.basedOn" v-model="market.draft" />
    <EmptyState
      v-else-if="workspace.calibrationId === null"
      class="panel"
      title="No calibration"
      advice="Drop a CSV file of daily prices on this window, with a column for each name, or type the figures in."
    />
  </div>
</template>
