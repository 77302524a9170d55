<script setup lang="ts">
import { ref } from 'vue';
import { call } from '../service/connection.ts';
import ReplaceDialog from './ReplaceDialog.vue';

const asking = ref(false);
const reset = () => call('workspace.reset', {});
</script>

<template>
  <button type="button" @click="asking = true">Start afresh…</button>
  <ReplaceDialog
    v-if="asking"
    title="Start afresh?"
    action="Start afresh"
    source="a new one with the sample book"
    :replace="reset"
    @close="asking = false"
  />
</template>
