<script setup lang="ts">
/** What a table's figures mean, folded away under it. A heading's tooltip says the same, but only to a mouse. */
defineProps<{ meanings: readonly { label: string; unit?: string; explanation?: string }[] }>();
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
