import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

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
