<script setup lang="ts">
import type { FileBytes } from '../service/types.ts';
import LoadDialog from './LoadDialog.vue';

defineProps<{ firstFiles: FileBytes[] }>();
</script>

<template>
  <LoadDialog :first-files />
</template>
