import { cancelled } from '../errors.ts';

/**
 * Kinds of work, the most urgent first. `live` follows a slider; `bulk` is the batches of a whole portfolio's quick
 * jobs; `draft` is a `long` job's `fast` answer.
 */
export const LANES = ['live', 'quick', 'view', 'bulk', 'draft', 'long'] as const;
export type Lane = (typeof LANES)[number];

/**
 * Decides which task starts next. A free place goes to the most urgent lane, and a lane with nothing running may
 * always start one task, so that slow work in one lane never makes another wait.
 */
export class Lanes {
  private readonly places: number;
  private readonly lanes = LANES.map(() => ({ running: 0, waiting: new Set<() => void>() }));

  constructor(places: number) {
    this.places = places;
  }

  /** Resolves when the task may start, with the function that gives its place back. */
  enter(name: Lane, signal?: AbortSignal): Promise<() => void> {
    const lane = this.lanes[LANES.indexOf(name)];
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw cancelled();
      const giveUp = (): void => {
        lane.waiting.delete(start);
        reject(cancelled());
      };
      const start = (): void => {
        signal?.removeEventListener('abort', giveUp);
        lane.waiting.delete(start);
        lane.running++;
        resolve(() => {
          lane.running--;
          this.admit();
        });
      };
      signal?.addEventListener('abort', giveUp);
      lane.waiting.add(start);
      this.admit();
    });
  }

  private admit(): void {
    for (const lane of this.lanes) {
      for (const start of lane.waiting) {
        const running = this.lanes.reduce((sum, each) => sum + each.running, 0);
        if (lane.running > 0 && running >= this.places) break;
        start();
      }
    }
  }
}
