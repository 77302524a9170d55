<script setup lang="ts">
/** The lines of a file that book nothing. Those that may carry risk are shown without being asked for. */
import { computed } from 'vue';
import { fixed } from '../../../src-main/common/numbers.ts';
import { counted } from '../../../src-main/common/text.ts';
import type { LeftOutRow } from '../../service/types.ts';

const MOST_ROWS_SHOWN = 200;
const KINDS = [
  { kind: 'bad', tone: 'danger', noun: 'row', says: 'could not be read, and will be left out' },
  { kind: 'unsupported', tone: 'warning', noun: 'holding', says: 'cannot be booked: the book will lack that risk' },
  { kind: 'no-position', tone: 'info', noun: 'other line', says: 'passed over: cash, totals, lots and the like' },
] as const;

const { rows } = defineProps<{ rows: LeftOutRow[] }>();
const groups = computed(() =>
  KINDS.map((group) => ({ ...group, rows: rows.filter(({ kind }) => kind === group.kind) })).filter(
    (group) => group.rows.length > 0,
  ),
);
</script>

<template>
  <details
    v-for="group in groups"
    :key="group.kind"
    class="notice"
    :class="`tone-${group.tone}`"
    :open="group.kind !== 'no-position'"
  >
    <summary>{{ counted(group.rows.length, group.noun) }} {{ group.says }}</summary>
    <ul class="scroll" tabindex="0" :aria-label="`Lines that ${group.says}`">
      <li v-for="({ line, text, reason }, index) in group.rows.slice(0, MOST_ROWS_SHOWN)" :key="index">
        Line {{ line }}: {{ reason }} <span class="hint">{{ text }}</span>
      </li>
      <li v-if="group.rows.length > MOST_ROWS_SHOWN">and {{ fixed(group.rows.length - MOST_ROWS_SHOWN, 0) }} more</li>
    </ul>
  </details>
</template>

<style scoped>
ul {
  max-height: 92px;
  padding: 0;
  list-style: none;
}
</style>
