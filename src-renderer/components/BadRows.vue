<script setup lang="ts">
/** The rows of a file that could not be read, by line. `rows` may be only the first of `count`. */
import { fixed } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import type { BadRow } from '../service/types.ts';

const MOST_SHOWN_UNASKED = 3;

defineProps<{ rows: BadRow[]; count: number }>();
</script>

<template>
  <details v-if="count > 0" class="notice tone-warning" :open="count <= MOST_SHOWN_UNASKED">
    <summary>{{ counted(count, 'bad row') }}; what was bad is left out</summary>
    <p v-for="({ file, line, message }, i) in rows" :key="i">{{ file }}, line {{ line }}: {{ message }}</p>
    <p v-if="count > rows.length">and {{ fixed(count - rows.length, 0) }} more</p>
  </details>
</template>
