import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };

export const VERSION = manifest.version;

/** Where the build puts its files. Every bundle of src-main lies in one folder, so this holds from any of them. */
export const BUILT = {
  worker: join(import.meta.dirname, 'worker.js'),
  electron: join(import.meta.dirname, 'electron.js'),
  electronInstaller: join(import.meta.dirname, 'electron-installer.js'),
  tether: join(import.meta.dirname, 'tether-thread.js'),
  preload: join(import.meta.dirname, 'preload.cjs'),
  icon: join(import.meta.dirname, 'icon.png'),
  migrations: join(import.meta.dirname, 'migrations'),
  pages: join(import.meta.dirname, '../renderer'),
};
