<script setup lang="ts">
/** What a table's figures mean, folded away under it. A heading's tooltip says the same, but only to a mouse. */
import type { Heading } from './figure-column.ts';

defineProps<{ meanings: readonly Heading[] }>();
</script>

<template>
  <details class="hint">
    <summary>What these figures mean</summary>
    <dl>
      <div v-for="({ label, unit, explanation }, i) in meanings" :key="i">
        <dt>{{ unit ? `${label} (${unit})` : label }}</dt>
        <dd>{{ explanation }}</dd>
      </div>
    </dl>
  </details>
</template>

<style scoped>
details {
  flex: none;
}

summary {
  width: fit-content;
}

dl {
  padding-top: 4px;
  columns: 380px;
}

dl > div {
  break-inside: avoid;
}

dt,
dd {
  display: inline;
}

dt {
  margin-right: 6px;
  color: var(--text);
}
</style>
