import { setImmediate } from 'node:timers/promises';
import { cancelled } from '../errors.ts';
import type { Watch } from './pool.ts';

/** While work that needs no worker goes on, other calls get a turn this often. */
const TURN_MS = 10;
const PROGRESS_INTERVAL_MS = 100;

/** Returns a function to await between the steps of a long loop: it lets other calls in, and sees a cancellation. */
export function takingTurns(signal?: AbortSignal): () => Promise<void> {
  let turnStart = performance.now();
  return async () => {
    if (performance.now() - turnStart >= TURN_MS) {
      await setImmediate();
      turnStart = performance.now();
    }
    if (signal?.aborted) throw cancelled();
  };
}

/** Calls `work` on every item, at most `limit` at a time, so that a long list never floods the pool's queue. */
export async function eachLimited<Item>(
  items: readonly Item[],
  limit: number,
  work: (item: Item, index: number) => Promise<void>,
): Promise<void> {
  const queue = items.entries();
  const drain = async (): Promise<void> => {
    for (const [index, item] of queue) await work(item, index);
  };
  await Promise.all(Array.from({ length: limit }, drain));
}

/** The same, in turns with other calls, and adding up the items' progress. */
export async function eachWatched<Item>(
  items: readonly Item[],
  limit: number,
  { signal, onProgress }: Watch,
  work: (item: Item, watch: Watch) => Promise<void>,
): Promise<void> {
  const shares = items.map(() => 0);
  const pause = takingTurns(signal);
  const report = () => onProgress?.(shares.reduce((sum, share) => sum + share, 0) / shares.length);
  const timer = setInterval(report, PROGRESS_INTERVAL_MS);
  try {
    await eachLimited(items, limit, async (item, index) => {
      await pause();
      await work(item, { signal, onProgress: (share) => (shares[index] = share) });
      shares[index] = 1;
    });
  } finally {
    clearInterval(timer);
  }
}
