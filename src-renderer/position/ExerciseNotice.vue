<script setup lang="ts">
/** What the holder, or the writer, must act on; nothing if the option is simply held. */
import { computed } from 'vue';
import { captionOf } from '../../src-main/common/dates.ts';
import { exerciseFlag } from '../book/lines.ts';
import type { Valued } from './context.ts';

const { valuation, terms } = defineProps<Pick<Valued, 'valuation' | 'terms'> & { whatIf?: boolean }>();
const flag = computed(() => exerciseFlag(valuation.option, terms.quantity));
</script>

<template>
  <p v-if="flag" class="notice" :class="`tone-${flag.tone}`">
    <strong>{{ whatIf ? `In this case: ${flag.label.toLowerCase()}` : flag.label }}.</strong>
    {{
      valuation.option.exerciseNow
        ? 'It is worth no more than its payoff.'
        : (captionOf(valuation.option.exDateWarning) ?? '')
    }}
  </p>
</template>

<style scoped>
.notice {
  font-size: 12px;
}
</style>
