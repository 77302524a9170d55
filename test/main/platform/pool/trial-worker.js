// A worker whose tasks misbehave on request.
import { threadId } from 'node:worker_threads';
import { Dial } from '../../../../src-main/platform/pool/channel.ts';

const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function spin(ms) {
  const end = performance.now() + ms;
  while (performance.now() < end);
}

function repeatFor(ms, step) {
  const end = performance.now() + ms;
  while (performance.now() < end) step();
}

export default function work({ task, inputs, dial: memory }) {
  const dial = new Dial(memory);
  return inputs.map(({ ms }, index) => {
    dial.begin(threadId, index);
    dial.report(0.5);
    if (task === 'crash') process.exit(3);
    if (task === 'starved') repeatFor(ms, () => (spin(2), nap(40)));
    if (task === 'plod') repeatFor(ms, () => (dial.report(0.5), nap(20)));
    if (task === 'naps') for (let left = ms; left > 0; left -= 20) nap(20);
    while (task === 'hang' || (task === 'wait' && !dial.stopped)) nap(5);
    return { output: threadId, elapsedMs: 0.01 };
  });
}
