<script setup lang="ts">
/** A quick price for the ticket as it stands, or the reason why it could not be valued. */
import { computed } from 'vue';
import { useWorkspace } from '../state/workspace.ts';
import { withLongDates } from '../format/dates.ts';
import { errorSize, fixed, significant } from '../format/numbers.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { OptionRequest, OptionTerms } from '../service/types.ts';

/** A valuation is only started once the typing has paused. */
const QUOTE_DELAY_MS = 400;

const { terms } = defineProps<{ terms: OptionTerms }>();
const workspace = useWorkspace();
const { answer, pending, problem } = useLatest<OptionRequest, string>(
  () => workspace.market && { ...workspace.market, terms: { ...terms, accuracy: 'fast' } },
  async (request, signal) => {
    const { result, figures } = await call('option.value', request, { signal });
    const price = `${significant(result.price)} ± ${errorSize(result.errorEstimate)}`;
    return `Indicative price ${price}; position value ${fixed(figures.value, 0)} ${workspace.currency}.`;
  },
  QUOTE_DELAY_MS,
);

/** The engine names a method as a job does, and cannot know that the ticket offers others. */
const reason = computed(() =>
  withLongDates(problem.value ?? '').replace(
    /^method is "[\w-]+": [\w-]+ (.*?)\.?$/s,
    'This method $1. Choose Automatic.',
  ),
);
</script>

<template>
  <p v-if="problem" class="notice tone-warning">It can be booked, but not valued. {{ reason }}</p>
  <p v-else-if="pending" class="muted">Pricing…</p>
  <p v-else>{{ answer?.value }}</p>
</template>
