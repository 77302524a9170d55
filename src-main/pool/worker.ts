/** The entry of each worker thread. */
import type { Progress } from '../../src-engine/index.ts';
import { cancelled, toFailure } from '../errors.ts';
import { Dial, type Order, type Reply } from './channel.ts';
import { TASKS, type TaskName } from './tasks.ts';

type AnyTask = (input: unknown, progress: Progress) => unknown;

export default async function work(order: Order): Promise<Reply> {
  const dial = new Dial(order.dial);
  const task = (TASKS as Record<TaskName, AnyTask>)[order.task as TaskName];
  const start = performance.now();
  try {
    const output = await task(order.input, (share) => {
      if (dial.stopped) throw cancelled();
      dial.progress = share;
    });
    return { output, elapsedMs: performance.now() - start };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}
