/** All that the page can reach: text to the service, text back, and a file to offer for saving. */
import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, FileSaver } from '../../api.ts';
import { CHANNEL, SAVE_CHANNEL } from './channel.ts';

const bridge: Bridge = {
  send(message) {
    ipcRenderer.send(CHANNEL, message);
  },
  listen(listener) {
    // The event is not passed on: it would hand the page ipcRenderer itself.
    ipcRenderer.on(CHANNEL, (_event, message: string) => listener(message));
  },
};

const saver: FileSaver = { save: (file) => ipcRenderer.invoke(SAVE_CHANNEL, file) as Promise<boolean> };

contextBridge.exposeInMainWorld('frontfix', bridge);
contextBridge.exposeInMainWorld('frontfixFiles', saver);
