<script setup lang="ts">
/** The Greeks by name as the book has them or, while the sliders are moved, as they would have them. */
import { computed } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import type { Valued } from '../context.ts';
import GreeksTab from '../GreeksTab.vue';
import { describeSettlement, useWhatIf } from './state.ts';

const { base, pending } = defineProps<{ base: Valued; pending: boolean }>();
const { isShown, shown, lagging, problem } = useWhatIf();

const reason = computed(() => problem.value ?? (shown.value?.settlement && describeSettlement(shown.value.settlement)));
const greeks = computed(() => {
  const { valuation, subject } = shown.value ?? {};
  if (isShown.value && valuation && subject) return { valuation, subject, pending: lagging.value };
  return { valuation: base.valuation, subject: base.subject, pending: pending || isShown.value };
});
</script>

<template>
  <EmptyState v-if="isShown && reason" class="panel" title="No Greeks" :advice="`${reason} Move a slider back.`" />
  <GreeksTab v-else v-bind="greeks" />
</template>
