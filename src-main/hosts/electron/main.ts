/** The desktop host: one window over the service. */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { app, dialog, Menu } from 'electron';
import { openRecoverableService, type Service } from '../../app.ts';
import { toFailure } from '../../platform/errors.ts';
import { dataFolder, windowFolderIn } from '../data-dir.ts';
import { stopWithLauncher } from '../tether.ts';
import { connect } from './bridge.ts';
import { menuTemplate } from './menu.ts';
import { confineApp, confineSession } from './security.ts';
import { loadPage, openWindow } from './window.ts';
import { WORKER_HEAP_MB, workerCount } from './workers.ts';

// Not strict: Chromium's own switches are among the arguments.
const { values } = parseArgs({
  args: process.argv.slice(1),
  options: { 'data-dir': { type: 'string' }, workers: { type: 'string' } },
  strict: false,
});
const dataDir = dataFolder(typeof values['data-dir'] === 'string' ? values['data-dir'] : undefined);
const workers = workerCount(values.workers);

/** The user has seen the reason, so the launcher is not told of a failure to start. */
async function giveUp(error: unknown): Promise<void> {
  // Until then, Linux would show no dialog.
  await app.whenReady();
  dialog.showErrorBox('Frontfix cannot start', toFailure(error).message);
  app.quit();
}

function closeOnQuit(service: Service): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit());
  });
}

/** Takes the single-instance lock, which lives in the data folder: there is one window for each database. */
function claimFolder(windowFolder: string): boolean {
  app.setPath('userData', windowFolder);
  app.setPath('sessionData', windowFolder);
  return app.requestSingleInstanceLock();
}

/** All that comes before the first `await` must run before Electron is ready. */
async function start(): Promise<void> {
  app.setName('Frontfix');
  const windowFolder = windowFolderIn(dataDir);
  if (!claimFolder(windowFolder)) {
    app.quit();
    return;
  }
  stopWithLauncher();
  confineApp();
  app.on('window-all-closed', () => app.quit());
  await app.whenReady();
  confineSession();
  const service = openRecoverableService({ dataDir, workers, heapMb: WORKER_HEAP_MB });
  closeOnQuit(service);
  const window = openWindow(join(windowFolder, 'size.json'));
  const connection = connect(service, window);
  const menu = menuTemplate(window, (command) => connection.send({ type: 'command', command }));
  Menu.setApplicationMenu(Menu.buildFromTemplate(menu));
  app.on('second-instance', () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  await loadPage(window);
}

// Not awaited: Electron is not ready until this module has finished loading.
start().catch(giveUp);
