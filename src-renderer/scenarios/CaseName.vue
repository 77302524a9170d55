<script setup lang="ts">
/** A scenario's name over a column. A long one takes two lines, and leaves the width to the figures. */
defineProps<{ name: string }>();
</script>

<template>
  <span class="two-lines" :title="name">{{ name }}</span>
</template>

<style scoped>
span {
  min-width: 64px;
}
</style>
