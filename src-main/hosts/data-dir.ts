import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, ServiceError } from '../platform/errors.ts';

function userDataRoot(): string {
  const fromEnvironment = (name: string, ...fallback: string[]): string => {
    const folder = process.env[name] ?? '';
    return folder === '' ? join(homedir(), ...fallback) : folder;
  };
  if (process.platform === 'win32') return fromEnvironment('APPDATA', 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return fromEnvironment('XDG_CONFIG_HOME', '.config');
}

/** The chosen folder, or the platform's own for user data: the same for the window and the command line. */
export function dataFolder(chosen?: string): string {
  return chosen ? resolve(chosen) : join(userDataRoot(), 'Frontfix');
}

/** Where the window keeps its own files. It is made if it is missing. */
export function windowFolderIn(dataDir: string): string {
  const folder = join(dataDir, 'window');
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return folder;
  } catch (error) {
    const remedy = 'Check its permissions, or choose another with --data-dir.';
    throw new ServiceError(
      'storage',
      `The data folder ${dataDir} cannot be written to (${messageOf(error)}). ${remedy}`,
    );
  }
}
