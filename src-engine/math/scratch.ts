/** Small arrays of doubles that are cheap to make: they are cut from a larger block, not each given memory of its own. */

const BLOCK_BYTES = 1 << 16;
const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

let block = new ArrayBuffer(0);
let used = 0;

/** Zeros. The array keeps its whole block alive and would take it along to another thread, so it must not be a result. */
export function scratchArray(length: number): Float64Array {
  const bytes = length * DOUBLE_BYTES;
  if (bytes > BLOCK_BYTES / 8) return new Float64Array(length);
  if (used + bytes > block.byteLength) [block, used] = [new ArrayBuffer(BLOCK_BYTES), 0];
  used += bytes;
  return new Float64Array(block, used - bytes, length);
}
