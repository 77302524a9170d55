/** Downloads and unpacks Electron's binary with its own installer, in a process that can be given up. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { BUILT } from '../../platform/installation.ts';
import { AS_LAUNCHER } from '../tether.ts';
import { showStatus } from './io.ts';

/** A slow download is waited for; one that writes nothing for this long is given up. */
const STALL_MS = 12_000;
const POLL_MS = 500;

function bytesIn(folder: string): number {
  try {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return files.reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
  } catch {
    // The installer makes and removes these files as it goes.
    return 0;
  }
}

/** The installer reads HTTPS_PROXY, HTTP_PROXY and NO_PROXY only when told to. Under npm, its settings stand in for them. */
function proxySettings({ env } = process): NodeJS.ProcessEnv {
  return {
    ELECTRON_GET_USE_PROXY: '1',
    HTTPS_PROXY: env.HTTPS_PROXY ?? env.npm_config_https_proxy ?? env.npm_config_proxy,
    NO_PROXY: env.NO_PROXY ?? env.npm_config_noproxy?.replaceAll('\n\n', ','),
  };
}

/** Throws the cause of a failure. The installer gets a temporary folder of its own, whose growth shows that it is alive. */
export async function download(packageFolder: string): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'frontfix-electron-'));
  const temporary = { TMPDIR: scratch, TMP: scratch, TEMP: scratch };
  const installer = spawn(
    process.execPath,
    ['--no-warnings', BUILT.electronInstaller, join(packageFolder, 'install.js')],
    {
      stdio: ['ignore', 'ignore', 'pipe'],
      env: { ...process.env, ...proxySettings(), ...temporary, ...AS_LAUNCHER, ELECTRON_GET_NO_PROGRESS: '1' },
    },
  );
  const stall = setTimeout(() => installer.kill(), STALL_MS);
  let written = 0;
  const poll = setInterval(() => {
    const now = bytesIn(scratch) + bytesIn(join(packageFolder, 'dist'));
    if (now !== written) stall.refresh();
    written = now;
    showStatus(`Fetching Electron: ${Math.round(written / 1e6)} MB`);
  }, POLL_MS);
  try {
    const [errors] = await Promise.all([text(installer.stderr), once(installer, 'exit')]);
    if (installer.exitCode === 0) return;
    if (installer.killed) throw new Error(`nothing arrived for ${STALL_MS / 1000} s`);
    const cause = errors
      .trim()
      .split(/\r?\n/)[0]
      .replace(/^\w*Error: /, '');
    throw new Error(cause || `the installer ended with ${installer.signalCode ?? `status ${installer.exitCode ?? 1}`}`);
  } finally {
    clearTimeout(stall);
    clearInterval(poll);
    showStatus('');
    rmSync(scratch, { recursive: true, force: true });
  }
}
