<script setup lang="ts">
/** The positions that need a decision today or before an ex-date, spelled out. */
import { computed } from 'vue';
import { captionOf } from '../../src-main/common/dates.ts';
import { counted } from '../../src-main/common/text.ts';
import { exerciseFlag, titleOf } from './lines.ts';
import { useBook } from './store.ts';

/** The grid, sorted by Status, is the place to go through more. */
const MOST_LISTED = 30;

const book = useBook();
const flagged = computed(() =>
  book.lines.filter(
    ({ state, option }) => state === 'valued' && (option?.exerciseNow === true || option?.exDateWarning),
  ),
);
const alerts = computed(() =>
  flagged.value.slice(0, MOST_LISTED).map(({ position, option }) => {
    const who = position.terms.quantity < 0 ? 'the holder gains nothing by waiting' : 'nothing is gained by waiting';
    const message = option?.exerciseNow ? `It is in the exercise region: ${who}.` : captionOf(option?.exDateWarning);
    return { position, flag: exerciseFlag(option, position.terms.quantity), message: message ?? '' };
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
    <li v-if="flagged.length > MOST_LISTED">
      <strong>{{ counted(flagged.length, 'position') }} need a decision.</strong> The first {{ MOST_LISTED }} follow;
      sort by Status to see them all.
    </li>
    <li v-for="{ position, flag, message } in alerts" :key="position.id">
      <span class="badge" :class="`tone-${flag?.tone}`">{{ flag?.label }}</span>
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
