import { setMaxListeners } from 'node:events';
import { LRUCache } from 'lru-cache';
import type { Progress } from '../../../src-engine/index.ts';
import { cancelled } from '../errors.ts';
import type { Watch } from './pool.ts';

/** A screen cancels its request just before it sends the next, which often needs the same work. */
const LINGER_MS = 100;

interface Flight<Value> {
  outcome: Promise<Value>;
  controller: AbortController;
  watchers: Set<{ onProgress?: Progress }>;
  linger?: NodeJS.Timeout;
}

/** A controller whose signal any number of tasks may listen to. */
export function broadController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/** Does each piece of work once: callers with the same key share it while it runs, and a bounded cache keeps it. */
export class SharedWork<Value extends object> {
  readonly done: LRUCache<string, Value>;
  private readonly flights = new Map<string, Flight<Value>>();

  constructor(maxSize: number, sizeOf: (value: Value) => number) {
    this.done = new LRUCache<string, Value>({ maxSize, sizeCalculation: sizeOf });
  }

  /**
   * The work is cancelled when the last of its callers is. Callers of different `groups` share only what is done, so
   * that an urgent one never waits in another's queue.
   */
  async get(key: string, { signal, onProgress }: Watch, work: (watch: Required<Watch>) => Promise<Value>, group = '') {
    if (signal?.aborted) throw cancelled();
    const known = this.done.get(key);
    if (known) return known;
    const name = group + key;
    const flight = this.flights.get(name) ?? this.start(name, key, work);
    const watcher = { onProgress };
    clearTimeout(flight.linger);
    flight.watchers.add(watcher);
    const { promise: left, reject } = Promise.withResolvers<never>();
    const leave = (): void => {
      flight.watchers.delete(watcher);
      if (flight.watchers.size === 0) flight.linger = setTimeout(() => this.abandon(name, flight), LINGER_MS);
      reject(cancelled());
    };
    signal?.addEventListener('abort', leave);
    try {
      return await Promise.race([flight.outcome, left]);
    } finally {
      signal?.removeEventListener('abort', leave);
    }
  }

  private start(name: string, key: string, work: (watch: Required<Watch>) => Promise<Value>): Flight<Value> {
    const controller = broadController();
    const watchers: Flight<Value>['watchers'] = new Set();
    const onProgress: Progress = (share) => watchers.forEach((watcher) => watcher.onProgress?.(share));
    const outcome = work({ signal: controller.signal, onProgress }).then(
      (value) => {
        this.done.set(key, value);
        this.forget(name, flight);
        return value;
      },
      (error: unknown) => {
        this.abandon(name, flight);
        throw error;
      },
    );
    const flight: Flight<Value> = { outcome, controller, watchers };
    this.flights.set(name, flight);
    return flight;
  }

  private forget(name: string, flight: Flight<Value>): void {
    if (this.flights.get(name) === flight) this.flights.delete(name);
  }

  /** Aborting also stops the other parts of work that has failed in one. */
  private abandon(name: string, flight: Flight<Value>): void {
    this.forget(name, flight);
    flight.controller.abort();
  }
}
