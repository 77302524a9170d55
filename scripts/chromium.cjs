// Finds the browser that the tests drive.
'use strict';
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');
const { modernNode, root } = require('../bin/runtime.cjs');

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const USUAL_PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  `${process.env.PROGRAMFILES}\\Google\\Chrome\\Application\\chrome.exe`,
  `${process.env['PROGRAMFILES(X86)']}\\Microsoft\\Edge\\Application\\msedge.exe`,
];
const INSTALL_TIMEOUT_MS = 300_000;

function findChromium() {
  const chosen = process.env.FRONTFIX_CHROMIUM;
  if (chosen && !existsSync(chosen)) throw new Error(`FRONTFIX_CHROMIUM is "${chosen}": there is no such file`);
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => path.join(folder, command)));
  const installed = chosen ?? [...onPath, ...USUAL_PLACES].find(existsSync);
  return installed ?? [require('playwright-core').chromium.executablePath()].find(existsSync);
}

/** The system's package where we may install one, and Playwright's own download elsewhere. */
function installChromium() {
  /** @type {import('node:child_process').SpawnSyncOptions} */
  const options = { stdio: ['ignore', 2, 2], timeout: INSTALL_TIMEOUT_MS };
  console.error('Installing Chromium for the browser tests…');
  if (process.getuid?.() === 0 && existsSync('/usr/bin/apt-get')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    spawnSync('apt-get', ['update', '-qq'], options);
    spawnSync('apt-get', ['install', '-qq', '-y', '--no-install-recommends', 'chromium'], { ...options, env });
    if (findChromium()) return;
  }
  const playwright = path.join(root, 'node_modules/playwright-core/cli.js');
  spawnSync(modernNode(), [playwright, 'install', '--no-shell', 'chromium'], options);
}

/** The path of a Chromium, installed now if need be. */
function ensureChromium() {
  if (!findChromium()) installChromium();
  const found = findChromium();
  if (found) return found;
  throw new Error(
    'The browser tests need Chromium, and it could not be installed. Install it (on Debian: sudo apt-get install ' +
      'chromium) or Google Chrome, or set FRONTFIX_CHROMIUM to the path of either.',
  );
}

module.exports = { ensureChromium };
