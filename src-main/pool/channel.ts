/** What passes between the pool and a worker. */
import type { ServiceFailure } from '../api.ts';

export interface Order {
  task: string;
  input: unknown;
  /** The memory of the task's `Dial`. */
  dial: SharedArrayBuffer;
}

export interface Timed<Output> {
  output: Output;
  elapsedMs: number;
}

export type Reply = Timed<unknown> | { failure: ServiceFailure };

const [STOP, PROGRESS] = [0, 1];
const PROGRESS_STEPS = 10_000;

/** Shared memory in which a busy worker shows its progress and sees that it should stop. */
export class Dial {
  readonly memory: SharedArrayBuffer;
  private readonly cells: Int32Array;

  constructor(memory = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.cells = new Int32Array(memory);
  }

  get progress(): number {
    return Atomics.load(this.cells, PROGRESS) / PROGRESS_STEPS;
  }

  set progress(share: number) {
    Atomics.store(this.cells, PROGRESS, share * PROGRESS_STEPS);
  }

  get stopped(): boolean {
    return Atomics.load(this.cells, STOP) === 1;
  }

  stop(): void {
    Atomics.store(this.cells, STOP, 1);
  }
}
