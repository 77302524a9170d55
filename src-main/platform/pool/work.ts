/** A worker thread's side of the pool: carries out an order with a table of tasks. */
import { threadId } from 'node:worker_threads';
import type { Progress } from '../../../src-engine/index.ts';
import { cancelled, toFailure } from '../errors.ts';
import { Dial, SLICE_MS, type Order, type Reply } from './channel.ts';
import type { TaskTable } from './tasks.ts';

type AnyTask = (input: unknown, progress: Progress) => unknown;

/** After an uncaught error a thread runs on until its pending promises are settled, which may be a whole batch later. */
let dying = false;
process.on('uncaughtExceptionMonitor', () => (dying = true));

async function attempt(task: AnyTask, input: unknown, progress: Progress): Promise<Reply> {
  const start = performance.now();
  try {
    return { output: await task(input, progress), elapsedMs: performance.now() - start };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export async function work(tasks: TaskTable, { task: name, inputs, dial: memory }: Order): Promise<Reply[]> {
  const dial = new Dial(memory);
  const task = tasks[name] as AnyTask;
  const progress: Progress = (share) => {
    if (dial.stopped) throw cancelled();
    dial.report(share);
  };
  const deadline = performance.now() + SLICE_MS;
  const replies: Reply[] = [];
  for (const index of inputs.keys()) {
    dial.begin(threadId, index);
    replies.push(await attempt(task, inputs[index], progress));
    // Going no further leaves the dial at the input that is to blame.
    if (dying) await new Promise(() => undefined);
    if (dial.stopped || performance.now() > deadline) break;
  }
  return replies;
}
