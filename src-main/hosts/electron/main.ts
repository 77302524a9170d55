/** The desktop host: one window over the service. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { app, dialog, Menu } from 'electron';
import { toFailure } from '../../errors.ts';
import { openRecoverableService } from '../../service/recovery.ts';
import type { Service } from '../../service/service.ts';
import { dataFolder } from '../data-dir.ts';
import { menuTemplate } from './menu.ts';
import { confineSession, confineWebContents, registerScheme } from './security.ts';
import { openWindow } from './window.ts';

// Not strict: Chromium's own switches are among the arguments.
const { values } = parseArgs({
  args: process.argv.slice(1),
  options: { 'data-dir': { type: 'string' }, workers: { type: 'string' } },
  strict: false,
});
const dataDir = dataFolder(typeof values['data-dir'] === 'string' ? values['data-dir'] : undefined);
const workers = Number(values.workers) >= 1 ? Math.floor(Number(values.workers)) : undefined;
const windowFolder = join(dataDir, 'window');

/** The user has seen the reason, so the launcher is not told of a failure to start. */
function giveUp(error: unknown): void {
  dialog.showErrorBox('Frontfix cannot start', toFailure(error).message);
  app.quit();
}

function closeOnQuit(service: Service): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit());
  });
}

async function start(): Promise<void> {
  await app.whenReady();
  confineSession();
  const service = openRecoverableService({ dataDir, workers });
  closeOnQuit(service);
  const { window, connection, loaded } = openWindow(service, join(windowFolder, 'size.json'));
  const menu = menuTemplate(window, (command) => connection.send({ type: 'command', command }));
  Menu.setApplicationMenu(Menu.buildFromTemplate(menu));
  app.on('second-instance', () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  await loaded;
}

app.setName('Frontfix');
mkdirSync(windowFolder, { recursive: true, mode: 0o700 });
// The single-instance lock lives in this folder, so there is one window for each database.
app.setPath('userData', windowFolder);
app.setPath('sessionData', windowFolder);

if (app.requestSingleInstanceLock()) {
  app.enableSandbox();
  registerScheme();
  app.on('web-contents-created', (_event, contents) => confineWebContents(contents));
  app.on('window-all-closed', () => app.quit());
  // Not awaited: Electron is not ready until this module has finished loading.
  start().catch(giveUp);
} else {
  app.quit();
}
