<script setup lang="ts">
/** One figure in a `<dl class="facts">`, with its unit and meaning. */
defineProps<{ label: string; unit?: string; explanation?: string; error?: string }>();
</script>

<template>
  <div>
    <dt>
      {{ label }} <span v-if="unit" class="hint">{{ unit }}</span>
    </dt>
    <dd>
      <slot /> <span v-if="error" class="hint error">± {{ error }}</span>
    </dd>
    <dd v-if="explanation" class="hint">{{ explanation }}</dd>
  </div>
</template>
