<script setup lang="ts">
/** A quick price for the ticket as it stands, or the reason why it could not be valued. */
import { errorSize, fixed, significant } from '../../src-main/common/numbers.ts';
import { useWorkspace } from '../state/workspace.ts';
import { ServiceError } from '../service/client.ts';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { OptionRequest, OptionTerms } from '../service/types.ts';

/** A valuation is only started once the typing has paused. */
const QUOTE_DELAY_MS = 400;

const { terms } = defineProps<{ terms: OptionTerms }>();
const workspace = useWorkspace();
/** The service cannot know that the ticket offers other methods. */
function withAdvice(error: unknown): never {
  const problems = error instanceof ServiceError ? error.failure.problems : [];
  const refusal = problems.find(({ field }) => field === 'terms.method');
  throw refusal ? new Error(`${refusal.hint}. Choose Automatic.`) : error;
}

const { answer, pending, problem } = useLatest<OptionRequest, string>(
  () => workspace.market && { ...workspace.market, terms: { ...terms, accuracy: 'fast' } },
  async (request, signal) => {
    const { result, figures } = await call('option.value', request, { signal }).catch(withAdvice);
    const price = `${significant(result.price)} ± ${errorSize(result.errorEstimate)}`;
    return `Indicative price ${price}; position value ${fixed(figures.value, 0)} ${workspace.currency}.`;
  },
  QUOTE_DELAY_MS,
);
</script>

<template>
  <p v-if="problem" class="notice tone-warning">It can be booked, but not valued. {{ problem }}</p>
  <p v-else-if="pending" class="muted">Pricing…</p>
  <p v-else>{{ answer?.value }}</p>
</template>
