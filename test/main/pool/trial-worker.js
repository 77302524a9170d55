// A worker whose tasks misbehave on request.
import { threadId } from 'node:worker_threads';
import { Dial } from '../../../src-main/pool/channel.ts';

export default function work({ task, dial: memory }) {
  const dial = new Dial(memory);
  const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  dial.progress = 0.5;
  if (task === 'crash') process.exit(3);
  while (task === 'hang' || (task === 'wait' && !dial.stopped)) nap();
  return { output: threadId, elapsedMs: 0 };
}
