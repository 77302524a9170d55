import { setImmediate } from 'node:timers/promises';
import type { Progress } from '../../../src-engine/index.ts';
import { cancelled } from '../errors.ts';
import { PROGRESS_INTERVAL_MS, type Watch } from './pool.ts';

/** While work that needs no worker goes on, other calls get a turn this often. */
const TURN_MS = 10;

/** Returns a function to await between the steps of a long loop: it lets other calls in, and sees a cancellation. */
export function takingTurns(signal?: AbortSignal): () => Promise<void> {
  let turnStart = performance.now();
  let rest: Promise<void> | undefined;
  const nextTurn = async (): Promise<void> => {
    await setImmediate();
    turnStart = performance.now();
    rest = undefined;
  };
  return async () => {
    if (performance.now() - turnStart >= TURN_MS) await (rest ??= nextTurn());
    if (signal?.aborted) throw cancelled();
  };
}

/** Calls `work` on every item, at most `limit` at a time, so that a long list never floods the pool's queue. */
export async function eachLimited<Item>(
  items: readonly Item[],
  limit: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const drain = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, drain));
}

/** Adds up the progress of the equal parts of some work. */
export class Tally {
  private done = 0;

  /** Does the work, reporting its progress at a steady pace however many parts it has. */
  static async of(parts: number, onProgress: Progress | undefined, work: (tally: Tally) => Promise<void>) {
    const tally = new Tally();
    const timer = onProgress && setInterval(() => onProgress(Math.min(tally.done / parts, 1)), PROGRESS_INTERVAL_MS);
    await work(tally).finally(() => clearInterval(timer));
  }

  /** Returns the function that one part tells its progress to. */
  part(): Progress {
    let own = 0;
    return (share) => {
      this.done += share - own;
      own = share;
    };
  }

  async count(work: (onProgress: Progress) => Promise<void>): Promise<void> {
    const own = this.part();
    await work(own);
    own(1);
  }
}

/** As `eachLimited`, in turns with other calls, and adding up the items' progress. */
export function eachWatched<Item>(
  items: readonly Item[],
  limit: number,
  { signal, onProgress }: Watch,
  work: (item: Item, watch: Watch) => Promise<void>,
): Promise<void> {
  const pause = takingTurns(signal);
  return Tally.of(items.length, onProgress, (tally) =>
    eachLimited(items, limit, async (item) => {
      await pause();
      await tally.count((own) => work(item, { signal, onProgress: own }));
    }),
  );
}
