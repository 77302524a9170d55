import { BrowserWindow, dialog, screen } from 'electron';
import { systemCodeOf } from '../../platform/errors.ts';
import { BUILT } from '../../platform/installation.ts';
import { PAGE_URL } from './security.ts';
import { recallSize, rememberSize } from './window-size.ts';

/** On Wayland a hidden window may never be painted, so the end of loading shows it too. */
function showWhenReady(window: BrowserWindow, maximized: boolean): void {
  let isShown = false;
  const show = (): void => {
    if (isShown) return;
    isShown = true;
    if (maximized) window.maximize();
    window.show();
  };
  window.once('ready-to-show', show);
  window.webContents.once('did-finish-load', show);
}

/** Without this, a page that has crashed is a blank window. */
async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The screen has stopped (${reason}).`,
    detail: 'Everything that was saved is safe.',
    buttons: ['Reload', 'Quit'],
    cancelId: 1,
  });
  if (window.isDestroyed()) return;
  if (response === 0) window.webContents.reload();
  else window.close();
}

export function openWindow(sizeFile: string): BrowserWindow {
  const { maximized, ...size } = recallSize(sizeFile, screen.getPrimaryDisplay().workAreaSize);
  const window = new BrowserWindow({
    ...size,
    minWidth: 960,
    minHeight: 600,
    title: 'Frontfix',
    icon: BUILT.icon,
    show: false,
    webPreferences: {
      preload: BUILT.preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  showWhenReady(window, maximized);
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && !window.isDestroyed()) void offerReload(window, reason);
  });
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    rememberSize(sizeFile, { width, height, maximized: window.isMaximized() });
  });
  return window;
}

export async function loadPage(window: BrowserWindow): Promise<void> {
  try {
    await window.loadURL(PAGE_URL);
  } catch (error) {
    // Closing or reloading the window while it loads is no failure.
    if (!window.isDestroyed() && systemCodeOf(error) !== 'ERR_ABORTED') throw error;
  }
}
