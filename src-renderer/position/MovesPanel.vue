<script setup lang="ts">
/** For each name: how far must this one move, alone, before exercising is optimal? Nearest first. */
import { computed } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { fixed, percent, signedPercent } from '../../src-main/common/numbers.ts';
import FigurePanel from '../components/FigurePanel.vue';
import type { OptionRequest } from '../service/types.ts';
import { useViewOrWhatIf } from './what-if/views.ts';

/** A smaller error would print as none at all. */
const LEAST_ERROR = 1e-4;

const { request } = defineProps<{
  request: OptionRequest;
  /** It is said elsewhere that today has no boundary, so the panel gives up its room unless it has a move to show. */
  optional: boolean;
}>();
const { drawn, pending, problem, titled } = useViewOrWhatIf(
  () => request,
  () => ({ kind: 'moves' }),
);

const rows = computed(() => {
  const { view, subject } = drawn.value ?? {};
  const named = (view?.moves ?? []).map((edge, i) => ({ name: subject?.names[i], edge }));
  const reach = ({ edge }: (typeof named)[number]) => Math.abs(edge?.move ?? Number.MAX_VALUE);
  return named.sort((a, b) => reach(a) - reach(b));
});
const isEmpty = computed(() => rows.value.every(({ edge }) => !edge));
const inside = computed(() => drawn.value?.view.exerciseNow);
</script>

<template>
  <FigurePanel
    v-if="!optional || !isEmpty"
    class="moves"
    :title="titled('One name at a time')"
    :explanation="`How far each name must move alone ${inside ? 'to leave the exercise region' : 'before you should exercise'}.`"
    :pending
    :ready="drawn !== null"
    :message="problem"
  >
    <p v-if="isEmpty" class="muted">
      No move of one name alone is enough on {{ drawn && longDate(drawn.subject.date) }}.
    </p>
    <div v-else class="scroll" role="region" aria-label="Moves to the boundary" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">Name</th>
            <th scope="col">Move (%)</th>
            <th scope="col">Error (%)</th>
            <th scope="col">To spot ({{ drawn?.subject.currency }})</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ name, edge }, i) in rows" :key="i" :class="{ unsettled: !edge?.reliable }">
            <th class="truncate" scope="row">{{ name }}</th>
            <template v-if="edge">
              <td>
                <span v-if="!edge.reliable" class="badge tone-warning">Not reliable</span>
                {{ signedPercent(edge.move) }}
              </td>
              <td class="muted">± {{ percent(Math.max(edge.error, LEAST_ERROR), 2) }}</td>
              <td>{{ fixed(edge.spot, 2) }}</td>
            </template>
            <td v-else colspan="3">No move of this one alone is enough</td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="drawn?.view.caveat" class="hint">{{ drawn.view.caveat }}</p>
  </FigurePanel>
</template>

<style scoped>
figure.moves {
  flex: none;
  min-height: 86px;
  max-height: 40%;
}
figure.moves :deep(.content) {
  flex: auto;
}
tbody th {
  max-width: 110px;
}
</style>
