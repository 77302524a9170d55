// The built worker, but that it meets a fault when it takes up an input with a name that spells one.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const built = await import(pathToFileURL(join(process.env.FRONTFIX_TEST_FOLDER, 'main/worker.js')).href);

const FAULTS = {
  EXIT: () => process.exit(3),
  THROW() {
    throw new Error('a bug');
  },
  HOARD() {
    for (const hoard = []; ;) hoard.push(new Array(100_000).fill(0.5));
  },
  SPIN() {
    for (;;);
  },
  BLOCK: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
};

export default function work(order) {
  for (const [index, input] of order.inputs.entries()) {
    const fault = Object.keys(FAULTS).find((name) => JSON.stringify(input).includes(`"${name}"`));
    // Nothing catches what a microtask throws.
    if (fault) Object.defineProperty(order.inputs, index, { get: () => (queueMicrotask(FAULTS[fault]), input) });
  }
  return built.default(order);
}
