/** `frontfix` with no command: the window, or the same app in a browser where there can be no window. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import open from 'open';
import { messageOf } from '../../platform/errors.ts';
import { BUILT } from '../../platform/installation.ts';
import { assertSqliteLoads } from '../../platform/database/sqlite.ts';
import { dataFolder } from '../data-dir.ts';
import { AS_LAUNCHER } from '../tether.ts';
import { electronBinary } from './electron-binary.ts';
import { say } from './io.ts';
import { onStopSignal, serveCommand, type AppOptions } from './serve.ts';

/** A failure this soon is a failure to start: no display, a missing library, or a sandbox that the system refuses. */
const STARTUP_MS = 10_000;

/** Runs the window until it closes. Returns why it could not start, if it could not. */
async function runWindow({ dataDir, workers }: AppOptions): Promise<string | undefined> {
  const found = await electronBinary(dataFolder(dataDir));
  if ('cause' in found) {
    return `Electron's binary could not be downloaded (${found.cause}; "frontfix fetch-electron" tries again)`;
  }
  const args = [BUILT.electron, `--data-dir=${dataFolder(dataDir)}`, ...(workers ? [`--workers=${workers}`] : [])];
  // Editors' terminals set this, and it would make Electron a plain Node.
  const env = { ...process.env, ...AS_LAUNCHER, ELECTRON_RUN_AS_NODE: undefined };
  const electron = spawn(found.binary, args, { stdio: 'inherit', env });
  onStopSignal(() => electron.kill());
  const started = performance.now();
  const [status, signal] = (await once(electron, 'exit')) as [number | null, string | null];
  if (status === 0 || electron.killed) return undefined;
  if (performance.now() - started < STARTUP_MS)
    return `Electron could not start (${signal ?? `status ${status ?? 1}`})`;
  process.exitCode = 1;
  return undefined;
}

export async function desktopCommand(options: AppOptions): Promise<void> {
  // Neither the window nor the browser could do without it, so nothing is downloaded in vain.
  assertSqliteLoads();
  const obstacle = await runWindow(options).catch((error: unknown) => `Electron could not start (${messageOf(error)})`);
  if (!obstacle) return;
  say(`${obstacle}, so the app opens in your browser instead; press Ctrl+C here to stop it.`);
  await serveCommand({ ...options, recover: true }, async (url) => {
    if (process.env.BROWSER === 'none') return;
    await open(url).catch(() => say('No browser could be started: open the address above.'));
  });
}
