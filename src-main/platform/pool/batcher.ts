/** Sends the many small inputs of one task to the workers in batches, as a message for each would cost more than it. */
import { cancelled, toFailure } from '../errors.ts';
import { SLICE_MS, type Reply, type Timed } from './channel.ts';
import { outcomeOf, type Pool, type Watch } from './pool.ts';
import type { TaskInput, TaskName, TaskOutput, TaskTable } from './tasks.ts';

/** With more, the message's own cost no longer shows. */
export const LARGEST_BATCH = 64;

interface Item<Task extends TaskTable[string]> extends Watch {
  input: TaskInput<Task>;
  resolve: (reply: Reply<TaskOutput<Task>>) => void;
  reject: (error: unknown) => void;
}

export class Batcher<Tasks extends TaskTable, Name extends TaskName<Tasks>> {
  private readonly pool: Pool<Tasks>;
  private readonly task: Name;
  private waiting: Item<Tasks[Name]>[] = [];
  private running = 0;
  /** How many inputs like the last ones fill a slice of time. */
  private size = 1;

  constructor(pool: Pool<Tasks>, task: Name) {
    this.pool = pool;
    this.task = task;
  }

  /** Inputs are begun in the order of the calls. */
  async run(
    input: TaskInput<Tasks[Name]>,
    { signal, onProgress }: Watch = {},
  ): Promise<Timed<TaskOutput<Tasks[Name]>>> {
    const { promise, resolve, reject } = Promise.withResolvers<Reply<TaskOutput<Tasks[Name]>>>();
    this.waiting.push({ input, signal, onProgress, resolve, reject });
    this.dispatch();
    return outcomeOf(await promise);
  }

  /** Near the end the batches shrink, so that the workers finish together. */
  private dispatch(): void {
    const { workers } = this.pool;
    while (this.running < workers && this.waiting.length > 0) {
      const taken = this.waiting.splice(0, Math.min(this.size, Math.ceil(this.waiting.length / workers)));
      const { wanted, unwanted = [] } = Object.groupBy(taken, ({ signal }) =>
        signal?.aborted ? 'unwanted' : 'wanted',
      );
      for (const item of unwanted) item.reject(cancelled());
      if (wanted) void this.send(wanted);
    }
  }

  /** What the worker did not reply to goes back to the head of the queue. */
  private async send(batch: Item<Tasks[Name]>[]): Promise<void> {
    this.running++;
    try {
      const replies = await this.repliesTo(batch);
      for (const [index, reply] of replies) batch[index].resolve(reply);
      this.waiting = [...batch.filter((_, index) => !replies.has(index)), ...this.waiting];
      this.resize([...replies.values()]);
    } catch (error) {
      // An order that never reached a worker may have one input that cannot be sent, which is found by sending it alone.
      this.size = 1;
      if (batch.length > 1 && toFailure(error).code !== 'cancelled') this.waiting = [...batch, ...this.waiting];
      else for (const item of batch) item.reject(error);
    }
    this.running--;
    this.dispatch();
  }

  /** The batch is cancelled when all of its items are. */
  private async repliesTo(batch: Item<Tasks[Name]>[]) {
    const controller = new AbortController();
    const stopIfUnwanted = (): void => {
      if (batch.every(({ signal }) => signal?.aborted)) controller.abort();
    };
    const onProgress = (share: number, index: number) => batch[index].onProgress?.(share);
    const inputs = batch.map(({ input }) => input);
    for (const { signal } of batch) signal?.addEventListener('abort', stopIfUnwanted);
    try {
      return await this.pool.runBatch(this.task, inputs, 'bulk', { signal: controller.signal, onProgress });
    } finally {
      for (const { signal } of batch) signal?.removeEventListener('abort', stopIfUnwanted);
    }
  }

  private resize(replies: Reply[]): void {
    const spentMs = replies.reduce((total, reply) => total + ('elapsedMs' in reply ? reply.elapsedMs : 0), 0);
    if (spentMs > 0) this.size = Math.min(Math.ceil((SLICE_MS * replies.length) / spentMs), LARGEST_BATCH);
  }
}
