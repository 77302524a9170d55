/** Values jobs and draws their views on the pool, doing nothing twice. */
import { hash } from 'node:crypto';
import { ENGINE_VERSION, isLong, PREPARE_SHARE } from '../../src-engine/index.ts';
import type { Job, View, ViewRequest } from '../../src-engine/index.ts';
import type { TimedResult } from '../api.ts';
import type { Timed } from './channel.ts';
import type { Lane } from './lanes.ts';
import type { Pool, Watch } from './pool.ts';
import { SharedWork } from './shared-work.ts';
import type { Solve, TaskInput, TaskName, TaskOutput } from './tasks.ts';

const CACHE_BYTES = { results: 32e6, solves: 128e6, views: 32e6, answers: 32e6 };

/** Results that outlive the process. */
export interface ResultArchive {
  find(key: string): TimedResult | undefined;
  keep(key: string, result: TimedResult): void;
}

export interface ValueOptions extends Watch {
  /** By default `quick` or `long`, as the job is. */
  lane?: Lane;
}

const jsonSize = (value: object): number => JSON.stringify(value).length;

/** A checked job has its fields in the schema's order, so equal jobs have equal text. */
function keyOf(job: Job): string {
  return hash('sha256', `${ENGINE_VERSION} ${JSON.stringify(job)}`);
}

export class Valuer {
  /** How many jobs to ask for at once, to keep every worker busy and the queue short. */
  readonly width: number;
  private readonly pool: Pool;
  private readonly archive: ResultArchive | undefined;
  private readonly results = new SharedWork<TimedResult>(CACHE_BYTES.results, jsonSize);
  private readonly solves = new SharedWork<Timed<Solve>>(CACHE_BYTES.solves, ({ output }) => output.bytes.length);
  private readonly views = new SharedWork<View>(CACHE_BYTES.views, jsonSize);
  private readonly answers = new SharedWork<Timed<unknown>>(CACHE_BYTES.answers, jsonSize);

  constructor(pool: Pool, archive?: ResultArchive) {
    this.width = 2 * pool.workers;
    this.pool = pool;
    this.archive = archive;
  }

  /** The job's result, if it takes no computing. */
  known(job: Job): TimedResult | undefined {
    const key = keyOf(job);
    return this.results.done.get(key) ?? this.archive?.find(key);
  }

  /** `elapsedMs` is the compute time, summed over the workers that took part. */
  value(job: Job, { lane = isLong(job) ? 'long' : 'quick', ...watch }: ValueOptions = {}): Promise<TimedResult> {
    const key = keyOf(job);
    return this.results.get(key, watch, async (shared) => {
      const stored = this.archive?.find(key);
      if (stored) return stored;
      const result = await (isLong(job) ? this.inParts(job, lane, shared) : this.whole(job, lane, shared));
      this.archive?.keep(key, result);
      return result;
    });
  }

  view(job: Job, request: ViewRequest, watch: Watch = {}): Promise<View> {
    return this.views.get(`${keyOf(job)} ${JSON.stringify(request)}`, watch, async ({ signal }) => {
      const { output: solve } = await this.solve(job, 'view', { signal });
      return (await this.pool.run('view', { job, solve, request }, 'view', { signal })).output;
    });
  }

  /** The output of any task that depends on its input alone. */
  async answer<Name extends TaskName>(task: Name, input: TaskInput<Name>, lane: Lane, watch: Watch = {}) {
    const key = hash('sha256', `${task} ${JSON.stringify(input)}`);
    const { output } = await this.answers.get(key, watch, (shared) => this.pool.run(task, input, lane, shared));
    return output as Awaited<TaskOutput<Name>>;
  }

  private solve(job: Job, lane: Lane, watch: Watch): Promise<Timed<Solve>> {
    return this.solves.get(keyOf(job), watch, (shared) => this.pool.run('prepare', { job }, lane, shared));
  }

  private async whole(job: Job, lane: Lane, watch: Watch): Promise<TimedResult> {
    const { output, elapsedMs } = await this.pool.run('valueWhole', { job }, lane, watch);
    this.solves.done.set(keyOf(job), { output: output.solve, elapsedMs });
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
