import './styles/theme.css';
import './styles/base.css';
import './styles/tables.css';
import './styles/controls.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import AppShell from './app/AppShell.vue';
import { listenForCommands } from './app/commands.ts';
import { useMessages } from './state/messages.ts';
import { useWorkspace } from './state/workspace.ts';
import { ServiceError } from './service/client.ts';
import { disconnected } from './service/connection.ts';
import { followStorage } from './workspace/following.ts';

/** So that a window left open overnight moves on to the new day. */
const REFRESH_MS = 60_000;

const app = createApp(AppShell).use(createPinia());
// An action that fails outside a form, such as a deletion, ends here.
app.config.errorHandler = (error) => {
  if (!(error instanceof ServiceError)) console.error(error);
  useMessages().fail(error);
};
app.mount('#app');
listenForCommands();
followStorage();
void useWorkspace().refresh();
setInterval(() => disconnected.value || !useWorkspace().state || void useWorkspace().refresh(), REFRESH_MS);
