/** Finds Electron's binary, fetching it on first use. Importing the package would fetch it too, but could hang. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { showStatus } from './io.ts';

/** A slow download is waited for; one that writes nothing for this long is given up. */
const STALL_MS = 12_000;
const POLL_MS = 500;

function installedBinary(packageFolder: string): string | undefined {
  const pathFile = join(packageFolder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(packageFolder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

function bytesIn(folder: string): number {
  try {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return files.reduce((sum, file) => sum + statSync(join(folder, file)).size, 0);
  } catch {
    // The installer makes and removes these files as it goes.
    return 0;
  }
}

/** Runs Electron's installer with a temporary folder of its own, whose growth shows that the download is alive. */
async function download(packageFolder: string): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'frontfix-electron-'));
  const env = { ...process.env, TMPDIR: scratch, TMP: scratch, TEMP: scratch };
  const installer = spawn(process.execPath, [join(packageFolder, 'install.js')], { stdio: 'ignore', env });
  const stall = setTimeout(() => installer.kill(), STALL_MS);
  let written = 0;
  const poll = setInterval(() => {
    const now = bytesIn(scratch) + bytesIn(join(packageFolder, 'dist'));
    if (now !== written) stall.refresh();
    written = now;
    showStatus(`Fetching Electron: ${Math.round(written / 1e6)} MB`);
  }, POLL_MS);
  try {
    await once(installer, 'exit');
  } finally {
    clearTimeout(stall);
    clearInterval(poll);
    showStatus('');
    rmSync(scratch, { recursive: true, force: true });
  }
}

export async function electronBinary(): Promise<string | undefined> {
  const packageFolder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  if (!installedBinary(packageFolder)) await download(packageFolder);
  return installedBinary(packageFolder);
}
