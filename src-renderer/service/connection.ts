/** The page's one client: over the preload's bridge in Electron, else over a socket to `frontfix serve`. */
import { ref } from 'vue';
import { createClient } from './client.ts';
import type { Bridge, MenuCommand } from './types.ts';

declare global {
  interface Window {
    frontfix?: Bridge;
  }
}

export const DISCONNECTED = 'Frontfix has stopped. Start it again and open the address that it prints.';
export const disconnected = ref(false);

function socketBridge(onClose: () => void): Bridge {
  const socket = new WebSocket(new URL('service', location.href).href.replace(/^http/, 'ws'));
  socket.addEventListener('close', onClose);
  return {
    send(message) {
      if (socket.readyState === WebSocket.OPEN) socket.send(message);
      else if (socket.readyState === WebSocket.CONNECTING) socket.addEventListener('open', () => socket.send(message));
      else throw new Error(DISCONNECTED);
    },
    listen: (listener) => socket.addEventListener('message', (event: MessageEvent<string>) => listener(event.data)),
  };
}

function onClose() {
  disconnected.value = true;
  client.failAll(DISCONNECTED);
}

let commandListener: ((command: MenuCommand) => void) | undefined;
const client = createClient(window.frontfix ?? socketBridge(onClose), (command) => commandListener?.(command));

export const { call } = client;

export function onMenuCommand(listener: (command: MenuCommand) => void) {
  commandListener = listener;
}
