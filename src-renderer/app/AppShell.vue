<script setup lang="ts">
import { computed } from 'vue';
import PortfolioDialog from '../book/PortfolioDialog.vue';
import TableCopier from '../components/copy/TableCopier.vue';
import LoadDialog from '../market/LoadDialog.vue';
import { disconnected, DISCONNECTED } from '../service/connection.ts';
import TradeTicket from '../ticket/TradeTicket.vue';
import DataDialog from '../workspace/DataDialog.vue';
import RecoveryScreen from '../workspace/RecoveryScreen.vue';
import KeysDialog from './KeysDialog.vue';
import { useNavigation } from '../state/navigation.ts';
import { SCREENS } from './screens.ts';
import StatusBar from './StatusBar.vue';
import TopBar from './TopBar.vue';
import { useWorkspace } from '../state/workspace.ts';

const workspace = useWorkspace();
const navigation = useNavigation();
const screen = computed(() => SCREENS.find(({ name }) => name === navigation.screen));
const dialog = computed(() => navigation.dialog);
</script>

<template>
  <div v-if="workspace.state" class="shell">
    <TopBar />
    <main class="fill">
      <p v-if="disconnected" class="notice tone-danger" role="alert">{{ DISCONNECTED }} These figures are stale.</p>
      <div class="fill scroll"><component :is="screen?.component" /></div>
    </main>
    <StatusBar />
    <TableCopier />
    <TradeTicket v-if="dialog?.name === 'ticket'" :position="dialog.position" @close="navigation.close" />
    <PortfolioDialog v-else-if="dialog?.name === 'portfolio'" :portfolio="dialog.portfolio" @close="navigation.close" />
    <LoadDialog v-else-if="dialog?.name === 'history'" :first-files="dialog.files" @close="navigation.close" />
    <DataDialog v-else-if="dialog?.name === 'data'" @close="navigation.close" />
    <KeysDialog v-else-if="dialog?.name === 'keys'" @close="navigation.close" />
  </div>
  <main v-else-if="workspace.problem" class="shell">
    <RecoveryScreen :problem="workspace.problem" />
  </main>
</template>

<style scoped>
.shell {
  min-width: 1024px;
  height: 100%;
  min-height: 640px;
}
.shell,
main {
  display: flex;
  flex-direction: column;
}
</style>
