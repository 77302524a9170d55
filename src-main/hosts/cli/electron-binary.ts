/** The last step of installing: fetching Electron's binary. Importing the package would fetch it too, but could hang. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ServiceError } from '../../errors.ts';
import { windowFolderIn } from '../data-dir.ts';
import { say, showStatus } from './io.ts';

/** A slow download is waited for; one that writes nothing for this long is given up. */
const STALL_MS = 12_000;
const POLL_MS = 500;

const packages = createRequire(import.meta.url);
const packageFolder = dirname(packages.resolve('electron/package.json'));
const { version } = packages('electron/package.json') as { version: string };

export function installedBinary(): string | undefined {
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
async function download(): Promise<void> {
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

/** Downloads it if it is missing, but only once: no later start goes to the network unasked. */
export async function electronBinary(dataDir: string): Promise<string | undefined> {
  if (installedBinary()) return installedBinary();
  const failure = join(windowFolderIn(dataDir), `electron-${version}-not-fetched`);
  if (existsSync(failure)) return undefined;
  await download();
  if (!installedBinary()) writeFileSync(failure, '');
  return installedBinary();
}

export async function fetchElectronCommand(): Promise<void> {
  if (!installedBinary()) await download();
  if (!installedBinary()) {
    const remedy = `Check the network, and that you may write to ${packageFolder}; or name a mirror in ELECTRON_MIRROR.`;
    throw new ServiceError('not-found', `Electron ${version} could not be downloaded. ${remedy}`);
  }
  say(`Electron ${version} is installed.`);
}
