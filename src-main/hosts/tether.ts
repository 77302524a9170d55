/**
 * Ends a process with the one that started it, which can pass no signal on if it is killed outright. The starter gives
 * its id in FRONTFIX_LAUNCHER. The watching is done by a thread, since the main one may be in a long calculation.
 */
import { Worker } from 'node:worker_threads';
import { BUILT } from '../platform/installation.ts';

/** For the environment of a child that calls `stopWithLauncher`. */
export const AS_LAUNCHER = { FRONTFIX_LAUNCHER: String(process.pid) };

export interface Tether {
  launcher: number;
  /** The launcher too, unless a wrapper script stands between. */
  parent: number;
}

export function stopWithLauncher(): void {
  const launcher = Number(process.env.FRONTFIX_LAUNCHER);
  delete process.env.FRONTFIX_LAUNCHER;
  if (!(launcher > 0)) return;
  new Worker(BUILT.tether, { workerData: { launcher, parent: process.ppid } satisfies Tether }).unref();
}
