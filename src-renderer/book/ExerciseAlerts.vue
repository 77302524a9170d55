<script setup lang="ts">
/** The positions that need a decision today or before an ex-date, spelled out. */
import { computed } from 'vue';
import { exerciseFlag, titleOf } from './lines.ts';
import { useBook } from './store.ts';

const book = useBook();
const alerts = computed(() =>
  book.lines.flatMap(({ position, option, state }) => {
    const flag = state === 'valued' ? exerciseFlag(option, position.terms.quantity) : null;
    if (!flag) return [];
    const who = position.terms.quantity < 0 ? 'the holder gains nothing by waiting' : 'nothing is gained by waiting';
    const message = option?.exerciseNow ? `It is in the exercise region: ${who}.` : option?.exDateWarning?.message;
    return [{ position, flag, message }];
  }),
);
</script>

<template>
  <ul
    v-if="alerts.length > 0"
    class="panel padded scroll"
    :class="{ unsettled: book.stale }"
    aria-label="Exercise alerts"
    tabindex="0"
  >
    <li v-for="{ position, flag, message } in alerts" :key="position.id">
      <span class="badge" :class="`tone-${flag.tone}`">{{ flag.label }}</span>
      {{ ' ' }}<strong>{{ titleOf(position) }}.</strong> {{ message }}
    </li>
  </ul>
</template>

<style scoped>
ul.panel {
  flex: none;
  max-height: 112px;
  padding-block: 6px;
  list-style: none;
}
li {
  padding: 2px 0;
}
</style>
