<script setup lang="ts">
import ModalDialog from '../components/ModalDialog.vue';
import { KEYS } from './commands.ts';
import { useWorkspace } from '../state/workspace.ts';

const workspace = useWorkspace();
</script>

<template>
  <ModalDialog title="Keys" :width="560">
    <table class="figures">
      <tr v-for="{ keys, does } in KEYS" :key="keys">
        <th scope="row">
          <kbd>{{ keys }}</kbd>
        </th>
        <td class="text">{{ does }}</td>
      </tr>
    </table>
    <template #note>
      <p class="hint">Frontfix {{ workspace.state?.version }}</p>
    </template>
  </ModalDialog>
</template>
