<script setup lang="ts">
/** The Greeks by name as the sliders would have them. */
import { computed } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import GreeksTab from '../GreeksTab.vue';
import { describeSettlement, useWhatIf } from './state.ts';

const { shown, lagging, problem } = useWhatIf();
const reason = computed(() => problem.value ?? (shown.value?.settlement && describeSettlement(shown.value.settlement)));
</script>

<template>
  <GreeksTab v-if="shown?.valuation" :valuation="shown.valuation" :subject="shown.subject" :pending="lagging" />
  <EmptyState v-else-if="reason" class="panel" title="No Greeks" :advice="`${reason} Move a slider back.`" />
  <EmptyState v-else class="panel" title="Valuing…" />
</template>
