/** Worker threads with progress and cancellation. One that crashes or hangs fails the input in its hands, and no other. */
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { Progress } from '../../../src-engine/index.ts';
import { cancelled, messageOf, ServiceError, systemCodeOf, toFailure } from '../errors.ts';
import { Dial, type Order, type Reply, type Timed } from './channel.ts';
import { Lanes, LANES, type Lane } from './lanes.ts';
import type { TaskInput, TaskName, TaskOutput, TaskTable } from './tasks.ts';
import { watchForHang } from './watchdog.ts';

export const PROGRESS_INTERVAL_MS = 100;
/** A cancelled task has this long to stop by itself, which keeps its worker warm. Then the worker is ended. */
const STOP_GRACE_MS = 300;
/** Threads beyond the warm ones give their memory back after this long without work. */
const IDLE_TIMEOUT_MS = 300_000;
/** Far beyond any step of work that is expected to take a second. */
const PATIENCE_MS = 60_000;
/** The lanes of work that may take minutes have this many times the patience. */
const MORE_PATIENCE: Partial<Record<Lane, number>> = { view: 5, draft: 5, long: 5 };
/** Enough to keep a window smooth while every core values a book. Only on Linux is it a thread's own, not the process's. */
const NICENESS = 5;
const HEAP_MB = 4096;
/**
 * Left alone, V8 lets a busy thread's new objects fill 192 MB, and until it collects them it also keeps the memory of
 * every typed array among them. The engine's objects die young, so a small space costs it nothing.
 */
const YOUNG_HEAP_MB = 24;

export interface Watch {
  signal?: AbortSignal;
  onProgress?: Progress;
}

export interface BatchWatch {
  signal?: AbortSignal;
  /** Of the input at that place. */
  onProgress?: (share: number, index: number) => void;
}

export interface PoolOptions {
  workerFile: string;
  /** One for each core by default. */
  workers?: number;
  /** How many threads start at once and stay. The others start when there is work for them. */
  warm?: number;
  /** How long a quick task may go without reporting progress. */
  patienceMs?: number;
  /** Whether the threads give way to a window that needs the processor. */
  yielding?: boolean;
  /** For each thread. */
  heapMb?: number;
}

export function outcomeOf<Output>(reply: Reply<Output>): Timed<Output> {
  if ('failure' in reply) throw new ServiceError(reply.failure.code, reply.failure.message, reply.failure.problems);
  return reply;
}

const workerFailed = (message: string): ServiceError => new ServiceError('worker-failed', message);

function hang(patienceMs: number): ServiceError {
  return workerFailed(
    `The computation made no progress for ${patienceMs / 1000} s and was stopped. Try again, or with another method or a lower accuracy.`,
  );
}

function crash(error: unknown): ServiceError {
  return systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY'
    ? workerFailed('The computation ran out of memory and was stopped. Try a lower accuracy, or less at once.')
    : workerFailed(`The worker stopped unexpectedly (${messageOf(error)}). Try again.`);
}

/** `Tasks` are those of the worker file, or the ones among them that this user of the pool needs. */
export class Pool<out Tasks extends TaskTable> {
  readonly workers: number;
  private readonly patienceMs: number;
  private readonly lanes: Lanes;
  private readonly threads: Piscina<Order, Reply[]>;
  /** The orders that are out, each with what ends it. */
  private readonly orders = new Map<Dial, AbortController>();
  private closed = false;

  constructor(options: PoolOptions) {
    const { workerFile, workers = availableParallelism(), warm = 0 } = options;
    this.workers = workers;
    this.patienceMs = options.patienceMs ?? PATIENCE_MS;
    this.lanes = new Lanes(workers);
    this.threads = new Piscina({
      filename: workerFile,
      minThreads: warm,
      maxThreads: workers + LANES.length - 1,
      idleTimeout: IDLE_TIMEOUT_MS,
      recordTiming: false,
      niceIncrement: options.yielding && process.platform === 'linux' ? NICENESS : 0,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB, maxOldGenerationSizeMb: options.heapMb ?? HEAP_MB },
    });
    this.threads.on('error', (error) => this.failToStart(error));
  }

  /** When cancelled, rejects once the work has really stopped. */
  async run<Name extends TaskName<Tasks>>(
    task: Name,
    input: TaskInput<Tasks[Name]>,
    lane: Lane,
    { signal, onProgress }: Watch = {},
  ) {
    const watch = { signal, onProgress: onProgress && ((share: number) => onProgress(share)) };
    const [[, reply]] = await this.runBatch(task, [input], lane, watch);
    return outcomeOf(reply);
  }

  /**
   * Gives the inputs to one worker, and returns its replies by their places: at least one, and as many as fit in a
   * slice of time. If the worker is lost, the one reply is the failure of the input that it had in hand.
   */
  async runBatch<Name extends TaskName<Tasks>>(
    task: Name,
    inputs: TaskInput<Tasks[Name]>[],
    lane: Lane,
    watch: BatchWatch,
  ) {
    const leave = await this.lanes.enter(lane, watch.signal);
    try {
      const replies = await this.send(task, inputs, this.patienceMs * (MORE_PATIENCE[lane] ?? 1), watch);
      return replies as Map<number, Reply<TaskOutput<Tasks[Name]>>>;
    } finally {
      leave();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.threads.destroy();
  }

  /** A thread that dies without a task could not load its code, and an order that is waiting for it would wait for ever. */
  private failToStart(error: unknown): void {
    const failure = workerFailed(`A worker could not start (${messageOf(error)}). Try again, or reinstall Frontfix.`);
    for (const [dial, terminator] of this.orders) if (dial.thread === 0) terminator.abort(failure);
  }

  private async send(task: string, inputs: unknown[], patienceMs: number, watch: BatchWatch) {
    const unwanted = (): boolean => this.closed || watch.signal?.aborted === true;
    if (unwanted()) throw cancelled();
    const dial = new Dial();
    const terminator = new AbortController();
    const unfollow = this.follow(dial, terminator, patienceMs, watch);
    try {
      const replies = await this.threads.run({ task, inputs, dial: dial.memory }, { signal: terminator.signal });
      return new Map(replies.entries());
    } catch (error) {
      if (unwanted()) throw cancelled();
      const failure = terminator.signal.aborted ? (terminator.signal.reason as ServiceError) : crash(error);
      if (dial.thread === 0) throw failure;
      return new Map<number, Reply>([[dial.input, { failure: toFailure(failure) }]]);
    } finally {
      unfollow();
    }
  }

  /** Passes on an order's progress and its cancellation, and ends it if it hangs. Returns the function that stops that. */
  private follow(dial: Dial, terminator: AbortController, patienceMs: number, { signal, onProgress }: BatchWatch) {
    let grace: NodeJS.Timeout | undefined;
    const stop = (): void => {
      dial.stop();
      grace = setTimeout(() => terminator.abort(), STOP_GRACE_MS);
    };
    signal?.addEventListener('abort', stop);
    const poll = onProgress && setInterval(() => onProgress(dial.progress, dial.input), PROGRESS_INTERVAL_MS);
    const onHang = (): void => terminator.abort(hang(patienceMs));
    const endWatch = watchForHang({ dial, patienceMs, threads: () => this.threads.threads, onHang });
    this.orders.set(dial, terminator);
    return (): void => {
      this.orders.delete(dial);
      endWatch();
      signal?.removeEventListener('abort', stop);
      clearInterval(poll);
      clearTimeout(grace);
    };
  }
}
