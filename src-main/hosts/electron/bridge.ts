/** The main process's end of the preload's bridge. It answers the page's top frame, and no other. */
import type { BrowserWindow, WebFrameMain } from 'electron';
import { Connection } from '../../platform/dispatcher/connection.ts';
import type { Service } from '../../app.ts';
import { CHANNEL, SAVE_CHANNEL } from './channel.ts';
import { saveAs } from './save.ts';
import { PAGE_URL } from './security.ts';

const isPage = (frame: WebFrameMain | null): boolean => frame?.parent === null && frame.url.startsWith(PAGE_URL);

export function connect(service: Service, window: BrowserWindow): Connection {
  const contents = window.webContents;
  const connection = new Connection(service, (text) => {
    if (!contents.isDestroyed()) contents.send(CHANNEL, text);
  });
  contents.ipc.on(CHANNEL, ({ senderFrame }, message: unknown) => {
    if (isPage(senderFrame)) connection.receive(message);
  });
  contents.ipc.handle(SAVE_CHANNEL, ({ senderFrame }, file: unknown) => isPage(senderFrame) && saveAs(window, file));
  // The calls of a page that has gone are nobody's.
  contents.on('did-navigate', () => connection.reset());
  contents.on('render-process-gone', () => connection.reset());
  contents.on('destroyed', () => connection.reset());
  return connection;
}
