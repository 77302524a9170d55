/** The desktop host over a stand-in for Electron. It shows our wiring, and nothing of how Electron itself behaves. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { workerCount } from '../../../src-main/hosts/electron/workers.ts';
import { BUILT } from '../../../src-main/platform/installation.ts';
import { LANES } from '../../../src-main/platform/pool/lanes.ts';
import { ROOT, temporaryFolder } from '../../support/app.ts';
import { FILES } from '../../support/service.ts';

const folder = temporaryFolder();
const electron = await vi.hoisted(async () => {
  const { EventEmitter } = await import('node:events');
  const spies = (names) => Object.fromEntries(names.split(' ').map((name) => [name, vi.fn()]));
  const emitter = (names, rest) => Object.assign(new EventEmitter(), spies(names), rest);
  const contents = emitter('send isDestroyed reload setWindowOpenHandler setWebRTCIPHandlingPolicy', {
    ipc: emitter('handle'),
  });
  const window = emitter('isDestroyed isMinimized focus show', {
    webContents: contents,
    loadURL: async () => undefined,
  });
  const app = emitter('setName setPath enableSandbox whenReady quit exit', {
    requestSingleInstanceLock: () => true,
    commandLine: spies('hasSwitch appendSwitch'),
  });
  const permissions =
    'setPermissionRequestHandler setPermissionCheckHandler setSpellCheckerEnabled setSpellCheckerLanguages';
  return {
    app,
    BrowserWindow: vi.fn(function () {
      app.emit('web-contents-created', {}, contents);
      return window;
    }),
    Menu: spies('buildFromTemplate setApplicationMenu'),
    dialog: spies('showErrorBox showMessageBox showOpenDialog showSaveDialog'),
    protocol: spies('registerSchemesAsPrivileged handle'),
    screen: { getPrimaryDisplay: () => ({ workAreaSize: { width: 1280, height: 800 } }) },
    session: { defaultSession: emitter(permissions, { webRequest: spies('onBeforeRequest') }) },
  };
});
vi.mock('electron', () => electron);

const PAGE = { parent: null, url: 'frontfix://app/' };
const replies = () => window.webContents.send.mock.calls.map(([, text]) => JSON.parse(text));
const patiently = (read) => expect.poll(read, { timeout: 60_000 });
let window, windowOptions, menu, answerRequest, filterRequest, answerOffer, openAnother, isGranted, settings;

beforeAll(async () => {
  mkdirSync(join(folder, 'pages'));
  writeFileSync(join(folder, 'pages/index.html'), 'the page');
  Object.assign(BUILT, FILES, { pages: join(folder, 'pages') });
  process.argv = ['electron', 'electron.js', '--some-chromium-switch', `--data-dir=${folder}`, '--workers=1'];
  await import('../../../src-main/hosts/electron/main.ts');
  await vi.waitUntil(() => electron.Menu.setApplicationMenu.mock.calls.length > 0, 60_000);
  window = electron.BrowserWindow.mock.results[0].value;
  [windowOptions] = electron.BrowserWindow.mock.lastCall;
  [menu] = electron.Menu.buildFromTemplate.mock.lastCall;
  [, answerRequest] = electron.protocol.handle.mock.lastCall;
  [, answerOffer] = window.webContents.ipc.handle.mock.lastCall;
  [filterRequest] = electron.session.defaultSession.webRequest.onBeforeRequest.mock.lastCall;
  [isGranted] = electron.session.defaultSession.setPermissionCheckHandler.mock.lastCall;
  [openAnother] = window.webContents.setWindowOpenHandler.mock.lastCall;
  settings = structuredClone({
    sandbox: electron.app.enableSandbox.mock.calls,
    switches: electron.app.commandLine.appendSwitch.mock.calls,
    spellChecker: electron.session.defaultSession.setSpellCheckerEnabled.mock.calls,
  });
});

afterAll(async () => {
  electron.app.emit('will-quit', { preventDefault: vi.fn() });
  await vi.waitUntil(() => electron.app.exit.mock.calls.length > 0, 60_000);
});

test('the window is sandboxed, fits the display and remembers its size', () => {
  expect(windowOptions).toMatchObject({
    width: 1280,
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
  });
  Object.assign(window, { getNormalBounds: () => ({ width: 1000, height: 700 }), isMaximized: () => true }).emit(
    'close',
  );
  expect(JSON.parse(readFileSync(join(folder, 'window/size.json'), 'utf8'))).toEqual({
    width: 1000,
    height: 700,
    maximized: true,
  });
});

test('the page loads only its own files, and goes nowhere else', async () => {
  expect(await answerRequest({ url: PAGE.url }).text()).toBe('the page');
  expect(answerRequest({ url: `${PAGE.url}..%2ffrontfix.db` }).status).toBe(404);
  const verdicts = [];
  for (const url of [PAGE.url, 'https://other.test/', 'file:///notes.txt']) {
    const preventDefault = vi.fn();
    window.webContents.emit('will-frame-navigate', { url, preventDefault });
    filterRequest({ url }, ({ cancel }) => verdicts.push([cancel, preventDefault.mock.calls.length > 0]));
  }
  expect(verdicts).toEqual([
    [false, false],
    [true, true],
    [true, true],
  ]);
});

test('Chromium itself has no way to the network, and the page gets no download, window or device', () => {
  expect(settings).toEqual({
    sandbox: [[]],
    switches: [['host-resolver-rules', 'MAP * ~NOTFOUND'], ['no-proxy-server']],
    spellChecker: [[false]],
  });
  const preventDefault = vi.fn();
  electron.session.defaultSession.emit('will-download', { preventDefault });
  expect(preventDefault).toHaveBeenCalled();
  expect(openAnother()).toEqual({ action: 'deny' });
  const asked = ['media', 'fileSystem', 'openExternal', 'clipboard-read', 'clipboard-sanitized-write'];
  expect(asked.filter((permission) => isGranted(null, permission))).toEqual(['clipboard-sanitized-write']);
});

test('the window shows once when the page has loaded, even if it was never painted', () => {
  window.webContents.emit('did-finish-load');
  expect(window.show).toHaveBeenCalledOnce();
  window.emit('ready-to-show');
  expect(window.show).toHaveBeenCalledOnce();
});

test('a page that crashed can be reloaded', async () => {
  electron.dialog.showMessageBox.mockResolvedValue({ response: 0 });
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  await patiently(() => window.webContents.reload.mock.calls).toHaveLength(1);
  expect(electron.dialog.showMessageBox.mock.lastCall[1].message).toContain('oom');
});

test('the service answers the page, and no other frame', async () => {
  for (const [id, senderFrame] of [
    null,
    { ...PAGE, parent: PAGE },
    { ...PAGE, url: 'https://other.test/' },
    PAGE,
  ].entries()) {
    window.webContents.ipc.emit('frontfix', { senderFrame }, JSON.stringify({ type: 'call', id, name: 'app.state' }));
  }
  await patiently(replies).toMatchObject([{ type: 'result', id: 3, output: { workers: 1 } }]);
});

test('a file chosen from the menu reaches the page as bytes, without its path', async () => {
  electron.dialog.showOpenDialog.mockResolvedValue({ filePaths: [join(folder, 'pages/index.html')] });
  menu
    .flatMap(({ submenu = [] }) => submenu)
    .find(({ label }) => label?.startsWith('Load'))
    .click();
  const files = [{ name: 'index.html', base64: btoa('the page') }];
  await patiently(replies).toContainEqual({ type: 'command', command: { name: 'load-history', files } });
});

test('the menu shows the screens in the order of the top bar', () => {
  const items = menu.flatMap(({ submenu = [] }) => submenu).filter(({ accelerator }) => /\+\d$/.test(accelerator));
  expect(items.map(({ label }) => label)).toEqual(['Book', 'Position', 'Hedges', 'Scenarios', 'Market', 'Reports']);
  items.at(-1).click();
  expect(replies().at(-1)).toEqual({ type: 'command', command: { name: 'show', screen: 'reports' } });
});

test('the page zooms in without Shift, and from the keypad', () => {
  const zoomIn = menu.flatMap(({ submenu = [] }) => submenu).filter(({ role }) => role === 'zoomIn');
  expect(zoomIn.map(({ accelerator }) => accelerator)).toEqual([undefined, 'CmdOrCtrl+=', 'CmdOrCtrl+numadd']);
  expect(zoomIn.filter(({ visible }) => visible !== false)).toHaveLength(1);
});

test('on a large machine, every thread can have every kernel within the 124 instances that Chromium allows', () => {
  const kernels = readdirSync(join(ROOT, 'src-engine/kernels/built')).length;
  // The pool has up to one extra thread for each lane but the first, and there is the main thread.
  expect((workerCount(undefined, 256) + LANES.length) * kernels).toBeLessThanOrEqual(124);
  expect([workerCount(undefined, 4), workerCount('20', 4)]).toEqual([4, 20]);
});

test('a file that the page offers is saved only where the user chooses', async () => {
  const { showSaveDialog, showErrorBox } = electron.dialog;
  const offer = (name, senderFrame = PAGE) => answerOffer({ senderFrame }, { name, base64: btoa('figures') });
  const filePath = join(folder, 'chosen.csv');

  showSaveDialog.mockResolvedValue({ canceled: false, filePath });
  expect([await offer('a.csv', { ...PAGE, parent: PAGE }), await offer('a.exe')]).toEqual([false, false]);
  expect(showSaveDialog).not.toHaveBeenCalled();
  expect(await offer('../Desk.csv')).toBe(true);
  expect(showSaveDialog.mock.lastCall[1]).toMatchObject({
    defaultPath: '_._Desk.csv',
    filters: [{ extensions: ['csv'] }],
  });
  expect(readFileSync(filePath, 'utf8')).toBe('figures');

  showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
  expect(await offer('a.csv')).toBe(false);
  showSaveDialog.mockResolvedValue({ canceled: false, filePath: join(folder, 'none/a.csv') });
  expect(await offer('a.csv')).toBe(false);
  expect(showErrorBox.mock.lastCall[1]).toContain('its folder does not exist');
});
