/**
 * Loads a WebAssembly kernel.
 *
 * A kernel is a folder of AssemblyScript in assembly/, whose index.ts also exports `heapStart`, and `millsTable` if it
 * uses the normal distribution. scripts/kernels.cjs compiles it to built/NAME.ts, whose bytes go to `lazyKernel`.
 * Kernels allocate nothing: the caller lays its arrays out in the workspace and passes their addresses. The workspace
 * is scratch, so no figure may depend on what an earlier call left there.
 */
import { MILLS } from '../math/normal.ts';

interface Plumbing {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  heapStart(): number;
  millsTable?: { value: number };
}

/** The little that is used of a global which the language's own type library leaves out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

const PAGE_BYTES = 65536;
const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

export class Kernel<Functions> {
  readonly run: Functions & Plumbing;
  /** The workspace's address. Double number i of the workspace is at `start + 8i`. */
  readonly start: number;
  private doubles: Float64Array;

  constructor(bytes: Uint8Array) {
    this.run = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Functions & Plumbing;
    const { memory, millsTable } = this.run;
    if (millsTable) new Float64Array(memory.buffer, millsTable.value).set(MILLS);
    this.start = this.run.heapStart();
    this.doubles = new Float64Array(0);
  }

  /** The workspace, with room for at least `count` doubles. Growing keeps its contents but empties earlier views. */
  workspace(count: number): Float64Array {
    if (count > this.doubles.length) {
      const { memory } = this.run;
      const missing = this.start + count * DOUBLE_BYTES - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.doubles = new Float64Array(memory.buffer, this.start);
    }
    return this.doubles;
  }
}

/** Compiles on first use, so that importing the engine costs nothing. */
export function lazyKernel<Functions>(bytes: Uint8Array): () => Kernel<Functions> {
  let kernel: Kernel<Functions> | undefined;
  return () => (kernel ??= new Kernel<Functions>(bytes));
}
