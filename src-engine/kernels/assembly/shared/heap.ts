/** Where the module's constants end and its workspace starts, aligned for pairs. */
export function heapStart(): usize {
  return (__heap_base + 15) & ~15;
}
