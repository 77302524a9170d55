/** Lays arrays out in the workspace, one after another. A grid and a walk each start afresh. */
import { heapStart } from '../shared/heap';

let top: usize = 0;

export function startLayout(): void {
  top = heapStart();
}

export function take(bytes: i32): usize {
  const address = top;
  top += usize((bytes + 15) & ~15);
  return address;
}

/** How many doubles the caller must make room for. */
export function layoutLength(): i32 {
  return i32((top - heapStart()) >> 3);
}
