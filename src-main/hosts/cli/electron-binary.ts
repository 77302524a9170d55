/** The last step of installing: fetching Electron's binary. Importing the package would fetch it too, but could hang. */
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { messageOf, ServiceError } from '../../platform/errors.ts';
import { windowFolderIn } from '../data-dir.ts';
import { download } from './electron-download.ts';
import { say } from './io.ts';

const packages = createRequire(import.meta.url);
const packageFolder = dirname(packages.resolve('electron/package.json'));
const { version } = packages('electron/package.json') as { version: string };
const unpacked = join(packageFolder, 'dist');
/** It names the binary. The installer writes it last, so without it the unpacking was cut short. */
const pathFile = join(packageFolder, 'path.txt');

const textOf = (file: string): string | undefined => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);
const ifFound = (file: string): string | undefined => (existsSync(file) ? file : undefined);

function unpackedBinary(): string | undefined {
  const name = textOf(pathFile);
  const isCurrent = textOf(join(unpacked, 'version'))?.trim().replace(/^v/, '') === version;
  return name && isCurrent ? ifFound(join(unpacked, name)) : undefined;
}

export function installedBinary(): string | undefined {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  return override ? ifFound(join(override, textOf(pathFile) ?? 'electron')) : unpackedBinary();
}

/** Clears away what an earlier attempt left, or with `force` even a whole copy. Throws the cause of a failure. */
async function install(force = false): Promise<string> {
  if (force || !unpackedBinary()) {
    for (const path of [pathFile, unpacked]) rmSync(path, { recursive: true, force: true });
    await download(packageFolder);
  }
  const binary = installedBinary();
  if (!binary) throw new Error(`there is no binary in ${process.env.ELECTRON_OVERRIDE_DIST_PATH ?? unpacked}`);
  return binary;
}

/** Downloads it if it is missing, but fails at that only once: no later start goes to the network unasked. */
export async function electronBinary(dataDir: string): Promise<{ binary: string } | { cause: string }> {
  const binary = installedBinary();
  if (binary) return { binary };
  const note = join(windowFolderIn(dataDir), `electron-${version}-not-fetched`);
  const earlier = textOf(note);
  if (earlier !== undefined) return { cause: earlier || 'an earlier attempt failed' };
  try {
    return { binary: await install() };
  } catch (error) {
    writeFileSync(note, messageOf(error));
    return { cause: messageOf(error) };
  }
}

export async function fetchElectronCommand({ force }: { force?: true }): Promise<void> {
  try {
    if (force || !installedBinary()) await install(force);
  } catch (error) {
    throw new ServiceError(
      'not-found',
      `Electron ${version} could not be downloaded: ${messageOf(error)}. Check the network, and that you may write to ` +
        `${packageFolder}; or give the URL of a proxy in HTTPS_PROXY, or of a mirror in ELECTRON_MIRROR.`,
    );
  }
  say(`Electron ${version} is installed.`);
}
