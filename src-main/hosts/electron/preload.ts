/** All that the page can reach: text to the service, and text back. */
import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge } from '../../api.ts';
import { CHANNEL } from './channel.ts';

const bridge: Bridge = {
  send(message) {
    ipcRenderer.send(CHANNEL, message);
  },
  listen(listener) {
    // The event is not passed on: it would hand the page ipcRenderer itself.
    ipcRenderer.on(CHANNEL, (_event, message: string) => listener(message));
  },
};

contextBridge.exposeInMainWorld('frontfix', bridge);
