/** Values jobs and draws their views on the pool, doing nothing twice. */
import { hash } from 'node:crypto';
import {
  ENGINE_VERSION,
  isLong,
  PREPARE_SHARE,
  type Job,
  type View,
  type ViewRequest,
} from '../../../src-engine/index.ts';
import type { TimedResult } from './api.ts';
import { Batcher, LARGEST_BATCH } from './batcher.ts';
import type { Timed } from './channel.ts';
import type { Lane } from './lanes.ts';
import type { Pool, Watch } from './pool.ts';
import { SharedWork } from './shared-work.ts';
import type { TaskInput, TaskName, TaskOutput, TaskTable } from './tasks.ts';
import type { Solve, ValuationTasks } from './valuation-tasks.ts';

const CACHE_BYTES = { results: 32e6, solves: 64e6, views: 32e6, answers: 32e6 };
/** What a cache spends on an entry besides its figures: the key, the objects around them and its own lists. */
const ENTRY_BYTES = 400;
/** Every job that is asked for at once listens to one signal, which takes the longer the more there are. */
const WIDEST_BULK = 1024;

/** Results that outlive the process. */
export interface ResultArchive {
  find(key: string): TimedResult | undefined;
  keep(key: string, result: TimedResult): void;
}

export interface ValueOptions extends Watch {
  /** By default `quick` or `long`, as the job is. In `bulk` it goes in a batch with others, unless it is slow. */
  lane?: Lane;
}

function sizeOf(value: unknown): number {
  return ENTRY_BYTES + (ArrayBuffer.isView(value) ? value.byteLength : JSON.stringify(value ?? null).length);
}

/** Jobs are never changed, and one is asked about several times on its way to a row. */
const jobKeys = new WeakMap<Job, string>();

/** A checked job has its fields in the schema's order, so equal jobs have equal text. */
function keyOf(job: Job): string {
  const key = jobKeys.get(job) ?? hash('sha256', `${ENGINE_VERSION} ${JSON.stringify(job)}`);
  jobKeys.set(job, key);
  return key;
}

const groupOf = (lane: Lane): string => (lane === 'bulk' ? lane : '');

/** `Tasks` are those that `answer` may be asked for. */
export class Valuer<out Tasks extends TaskTable = TaskTable> {
  /** How many jobs to ask for at once, to keep every worker busy and the queue short. */
  readonly width: number;
  /** The same in the `bulk` lane. */
  readonly bulkWidth: number;
  private readonly pool: Pool<ValuationTasks>;
  private readonly archive: ResultArchive | undefined;
  /** Jobs that the archive was asked for in vain. */
  private readonly unstored = new WeakSet<Job>();
  private readonly batchers = new Map<string, Batcher<TaskTable, string>>();
  private readonly results = new SharedWork<TimedResult>(CACHE_BYTES.results, sizeOf);
  private readonly solves = new SharedWork<Timed<Solve>>(CACHE_BYTES.solves, ({ output }) => sizeOf(output.bytes));
  private readonly views = new SharedWork<View>(CACHE_BYTES.views, sizeOf);
  private readonly answers = new SharedWork<Timed<unknown>>(CACHE_BYTES.answers, ({ output }) => sizeOf(output));

  constructor(pool: Pool<Tasks & ValuationTasks>, archive?: ResultArchive) {
    this.width = 2 * pool.workers;
    this.bulkWidth = Math.min(LARGEST_BATCH * this.width, WIDEST_BULK);
    this.pool = pool;
    this.archive = archive;
  }

  /** The job's result, if it takes no computing. */
  known(job: Job): TimedResult | undefined {
    return this.results.done.get(keyOf(job)) ?? this.stored(job);
  }

  /** `elapsedMs` is the compute time, summed over the workers that took part. */
  value(job: Job, { lane = isLong(job) ? 'long' : 'quick', ...watch }: ValueOptions = {}): Promise<TimedResult> {
    if (lane === 'bulk' && isLong(job)) return this.value(job, watch);
    const key = keyOf(job);
    const compute = async (shared: Required<Watch>): Promise<TimedResult> => {
      const stored = this.stored(job);
      if (stored) return stored;
      const result = await (isLong(job) ? this.inParts(job, lane, shared) : this.whole(job, lane, shared));
      this.archive?.keep(key, result);
      return result;
    };
    return this.results.get(key, watch, compute, groupOf(lane));
  }

  view(job: Job, request: ViewRequest, watch: Watch = {}): Promise<View> {
    return this.views.get(`${keyOf(job)} ${JSON.stringify(request)}`, watch, async ({ signal }) => {
      const { output: solve } = await this.solve(job, 'view', { signal });
      return (await this.pool.run('view', { job, solve, request }, 'view', { signal })).output;
    });
  }

  /** The output of any task that depends on its input alone. */
  async answer<Name extends TaskName<Tasks>>(task: Name, input: TaskInput<Tasks[Name]>, lane: Lane, watch: Watch = {}) {
    const key = hash('sha256', `${task} ${JSON.stringify(input)}`);
    const compute = (shared: Watch) => this.run<Tasks[Name]>(task, input, lane, shared);
    return (await this.answers.get(key, watch, compute, groupOf(lane))).output as TaskOutput<Tasks[Name]>;
  }

  private stored(job: Job): TimedResult | undefined {
    const result = this.unstored.has(job) ? undefined : this.archive?.find(keyOf(job));
    if (!result) this.unstored.add(job);
    return result;
  }

  private run<Task extends TaskTable[string]>(task: string, input: TaskInput<Task>, lane: Lane, watch: Watch) {
    const pool: Pool<TaskTable> = this.pool;
    if (lane !== 'bulk') return pool.run(task, input as never, lane, watch) as Promise<Timed<TaskOutput<Task>>>;
    const batcher = this.batchers.get(task) ?? new Batcher(pool, task);
    this.batchers.set(task, batcher);
    return batcher.run(input, watch) as Promise<Timed<TaskOutput<Task>>>;
  }

  private solve(job: Job, lane: Lane, watch: Watch): Promise<Timed<Solve>> {
    return this.solves.get(keyOf(job), watch, (shared) => this.pool.run('prepare', { job }, lane, shared));
  }

  /** Few of a book's listed options are ever drawn, and each is quick to solve again, so their solves are not kept. */
  private async whole(job: Job, lane: Lane, watch: Watch): Promise<TimedResult> {
    const withSolve = lane !== 'bulk' || job.market.assets.length > 1;
    const { output, elapsedMs } = await this.run<ValuationTasks['valueWhole']>(
      'valueWhole',
      { job, withSolve },
      lane,
      watch,
    );
    if (output.solve) this.solves.done.set(keyOf(job), { output: output.solve, elapsedMs });
    return { ...output.result, elapsedMs };
  }

  private async inParts(job: Job, lane: Lane, { signal, onProgress }: Required<Watch>): Promise<TimedResult> {
    const prepared = await this.solve(job, lane, { signal, onProgress: (share) => onProgress(PREPARE_SHARE * share) });
    const solve = prepared.output;
    const shares = new Array<number>(solve.partCount).fill(0);
    const advance = (index: number, share: number): void => {
      shares[index] = share;
      onProgress(PREPARE_SHARE + ((1 - PREPARE_SHARE) * shares.reduce((sum, each) => sum + each)) / shares.length);
    };
    const done = await Promise.all(
      shares.map(async (_, index) => {
        const watch = { signal, onProgress: (share: number) => advance(index, share) };
        const part = await this.pool.run('runPart', { job, solve, index }, lane, watch);
        advance(index, 1);
        return part;
      }),
    );
    const parts = done.map(({ output }) => output);
    const finished = await this.pool.run('finish', { job, solve, parts }, lane, { signal });
    const elapsedMs = [prepared, ...done, finished].reduce((sum, step) => sum + step.elapsedMs, 0);
    return { ...finished.output, elapsedMs };
  }
}
