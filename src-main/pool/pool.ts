/** Worker threads with progress and cancellation. */
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { Progress } from '../../src-engine/index.ts';
import { cancelled, messageOf, ServiceError } from '../errors.ts';
import { Dial, type Order, type Reply, type Timed } from './channel.ts';
import { Lanes, LANES, type Lane } from './lanes.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

const PROGRESS_INTERVAL_MS = 100;
/** A cancelled task has this long to stop by itself, which keeps its worker warm. Then the worker is ended. */
const STOP_GRACE_MS = 300;
/** Threads beyond the warm ones give their memory back after this long without work. */
const IDLE_TIMEOUT_MS = 300_000;

export interface Watch {
  signal?: AbortSignal;
  onProgress?: Progress;
}

export interface PoolOptions {
  workerFile: string;
  /** One for each core by default. */
  workers?: number;
  /** How many threads start at once and stay. The others start when there is work for them. */
  warm?: number;
}

export class Pool {
  readonly workers: number;
  private readonly lanes: Lanes;
  private readonly threads: Piscina<Order, Reply>;
  private closed = false;

  constructor({ workerFile, workers = availableParallelism(), warm = 0 }: PoolOptions) {
    this.workers = workers;
    this.lanes = new Lanes(workers);
    this.threads = new Piscina({
      filename: workerFile,
      minThreads: warm,
      maxThreads: workers + LANES.length - 1,
      idleTimeout: IDLE_TIMEOUT_MS,
      recordTiming: false,
    });
    // A thread that dies while idle has no task to fail, and is replaced.
    this.threads.on('error', (error) => console.error(`A worker stopped: ${messageOf(error)}`));
  }

  /** When cancelled, rejects once the work has really stopped. */
  async run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    lane: Lane,
    watch: Watch = {},
  ): Promise<Timed<Awaited<TaskOutput<Name>>>> {
    const leave = await this.lanes.enter(lane, watch.signal);
    try {
      const reply = await this.send(task, input, watch);
      if ('failure' in reply) throw new ServiceError(reply.failure.code, reply.failure.message, reply.failure.problems);
      return reply as Timed<Awaited<TaskOutput<Name>>>;
    } finally {
      leave();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.threads.destroy();
  }

  private async send(task: TaskName, input: unknown, { signal, onProgress }: Watch): Promise<Reply> {
    const unwanted = (): boolean => this.closed || signal?.aborted === true;
    if (unwanted()) throw cancelled();
    const dial = new Dial();
    const terminator = new AbortController();
    let grace: NodeJS.Timeout | undefined;
    const stop = (): void => {
      dial.stop();
      grace = setTimeout(() => terminator.abort(), STOP_GRACE_MS);
    };
    signal?.addEventListener('abort', stop);
    const poll = onProgress && setInterval(() => onProgress(dial.progress), PROGRESS_INTERVAL_MS);
    try {
      return await this.threads.run({ task, input, dial: dial.memory }, { signal: terminator.signal });
    } catch (error) {
      if (unwanted()) throw cancelled();
      throw new ServiceError('worker-failed', `The worker stopped unexpectedly (${messageOf(error)}). Try again.`);
    } finally {
      signal?.removeEventListener('abort', stop);
      clearInterval(poll);
      clearTimeout(grace);
    }
  }
}
