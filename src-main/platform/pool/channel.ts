/** What passes between the pool and a worker. */
import type { ServiceFailure } from '../../common/failure.ts';

/** A worker begins no further input of an order after this long, so that no batch holds up other work or the tail. */
export const SLICE_MS = 50;

/** One task, on each of the inputs in turn. The worker replies to as many as it began. */
export interface Order {
  task: string;
  inputs: unknown[];
  /** The memory of the order's `Dial`. */
  dial: SharedArrayBuffer;
}

export interface Timed<Output> {
  output: Output;
  elapsedMs: number;
}

export type Reply<Output = unknown> = Timed<Output> | { failure: ServiceFailure };

const CELLS = { stop: 0, progress: 1, pulse: 2, input: 3, thread: 4 };
const DIAL_BYTES = Object.keys(CELLS).length * Int32Array.BYTES_PER_ELEMENT;
const PROGRESS_STEPS = 10_000;

/** Shared memory in which a busy worker shows what it is doing, and sees that it should stop. It outlives a crash. */
export class Dial {
  readonly memory: SharedArrayBuffer;
  private readonly cells: Int32Array;

  constructor(memory = new SharedArrayBuffer(DIAL_BYTES)) {
    this.memory = memory;
    this.cells = new Int32Array(memory);
  }

  /** The id of the thread that has the order; 0 until one has begun it. */
  get thread(): number {
    return Atomics.load(this.cells, CELLS.thread);
  }

  /** The place of the input in hand. */
  get input(): number {
    return Atomics.load(this.cells, CELLS.input);
  }

  /** With the input in hand. */
  get progress(): number {
    return Atomics.load(this.cells, CELLS.progress) / PROGRESS_STEPS;
  }

  /** Changes with every report, even of the same progress. */
  get pulse(): number {
    return Atomics.load(this.cells, CELLS.pulse);
  }

  get stopped(): boolean {
    return Atomics.load(this.cells, CELLS.stop) === 1;
  }

  begin(thread: number, input: number): void {
    this.report(0);
    Atomics.store(this.cells, CELLS.input, input);
    Atomics.store(this.cells, CELLS.thread, thread);
  }

  report(share: number): void {
    Atomics.store(this.cells, CELLS.progress, share * PROGRESS_STEPS);
    Atomics.add(this.cells, CELLS.pulse, 1);
  }

  stop(): void {
    Atomics.store(this.cells, CELLS.stop, 1);
  }
}
