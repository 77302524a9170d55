/**
 * Tells a hung worker from a slow one. A worker has hung if, since it last reported, it has either computed for the
 * whole of the pool's patience or not computed at all for as long. Computing is the thread's own processor time, so a
 * loaded machine does not count against it. Standing still is counted in looks at it, so nor does a sleeping one.
 */
import type { Worker } from 'node:worker_threads';
import type { Dial } from './channel.ts';

const LOOKS_PER_PATIENCE = 30;
/** Less than this share of a core between two looks is only the thread answering them. */
const STIRRING_FRACTION = 0.005;
/** How long a thread may take to start and to load its code. */
const START_MS = 120_000;

export interface Vigil {
  dial: Dial;
  patienceMs: number;
  /** The threads that are alive. */
  threads: () => Worker[];
  onHang: () => void;
}

/** What a thread has done since its last report. */
class Silence {
  readonly pulse: number;
  computedMs = 0;
  stillLooks = 0;
  private lastCpuMs: number | undefined;
  private asking = false;

  constructor(pulse: number) {
    this.pulse = pulse;
  }

  /** The thread stands still unless it answers otherwise. It answers even from inside a loop or a wait. */
  async look(thread: Worker | undefined, intervalMs: number): Promise<void> {
    this.stillLooks++;
    if (!thread || this.asking) return;
    this.asking = true;
    // A thread that has just ended refuses, and its task fails for that reason.
    const usage = await thread.cpuUsage().catch(() => undefined);
    this.asking = false;
    if (!usage) return;
    const cpuMs = (usage.user + usage.system) / 1000;
    const usedMs = cpuMs - (this.lastCpuMs ?? cpuMs);
    this.lastCpuMs = cpuMs;
    this.computedMs += usedMs;
    if (usedMs > STIRRING_FRACTION * intervalMs) this.stillLooks = 0;
  }
}

/** Returns the function that ends the watch. */
export function watchForHang({ dial, patienceMs, threads, onHang }: Vigil): () => void {
  const intervalMs = patienceMs / LOOKS_PER_PATIENCE;
  let silence = new Silence(dial.pulse);
  const timer = setInterval(() => {
    if (dial.pulse !== silence.pulse) silence = new Silence(dial.pulse);
    const stillLimitMs = dial.thread === 0 ? START_MS : patienceMs;
    const thread = threads().find(({ threadId }) => threadId === dial.thread);
    if (silence.computedMs >= patienceMs || silence.stillLooks * intervalMs >= stillLimitMs) onHang();
    else void silence.look(thread, intervalMs);
  }, intervalMs);
  return () => clearInterval(timer);
}
