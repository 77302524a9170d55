import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { dialog, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';
import type { FileBytes, MenuCommand } from '../../api.ts';
import { messageOf } from '../../platform/errors.ts';
import { assertWithinLimit } from '../../platform/tables/options.ts';

const SCREENS = {
  book: 'Book',
  position: 'Position',
  hedges: 'Hedges',
  scenarios: 'Scenarios',
  market: 'Market',
  reports: 'Reports',
} as const;

/** The roles' own keys are the minus, and the plus that most keyboards have only with Shift. An item takes one key. */
const MORE_ZOOM_KEYS: Item[] = [
  { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
  { role: 'zoomIn', accelerator: 'CmdOrCtrl+numadd', visible: false },
  { role: 'zoomOut', accelerator: 'CmdOrCtrl+numsub', visible: false },
];

/** The user picks the files in the system's dialog, and the page gets only their names and bytes. */
async function chooseHistories(window: BrowserWindow): Promise<FileBytes[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title: 'Load price history',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'Tables', extensions: ['csv', 'tsv', 'txt', 'xlsx'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  assertWithinLimit(await Promise.all(filePaths.map(async (path) => (await stat(path)).size)));
  return Promise.all(filePaths.map(async (path) => ({ name: basename(path), base64: await readFile(path, 'base64') })));
}

export function menuTemplate(window: BrowserWindow, send: (command: MenuCommand) => void): Item[] {
  const isMac = process.platform === 'darwin';
  const loadHistory = (): void => {
    chooseHistories(window).then(
      (files) => {
        if (files.length > 0) send({ name: 'load-history', files });
      },
      (error: unknown) => dialog.showErrorBox('The files cannot be loaded', messageOf(error)),
    );
  };
  const file: Item[] = [
    { label: 'New Position…', accelerator: 'CmdOrCtrl+N', click: () => send({ name: 'new-position' }) },
    { label: 'New Portfolio…', accelerator: 'CmdOrCtrl+Shift+N', click: () => send({ name: 'new-portfolio' }) },
    { label: 'Load Price History…', accelerator: 'CmdOrCtrl+O', click: loadHistory },
    { type: 'separator' },
    { role: isMac ? 'close' : 'quit' },
  ];
  const screens = (Object.keys(SCREENS) as (keyof typeof SCREENS)[]).map((screen, index): Item => ({
    label: SCREENS[screen],
    accelerator: `CmdOrCtrl+${index + 1}`,
    click: () => send({ name: 'show', screen }),
  }));
  const display = (['reload', 'resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role }));
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: [...screens, { type: 'separator' }, ...display, ...MORE_ZOOM_KEYS] },
    { role: 'windowMenu' },
  ];
}
