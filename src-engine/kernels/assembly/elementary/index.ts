/** The shared functions over whole arrays, in place. `count` is rounded up to a pair. */
import { exp, log } from '../shared/exponential';
import { cdf } from '../shared/normal';
import { pairAt, setPair } from '../shared/pair';

export { heapStart } from '../shared/heap';
export { millsTable } from '../shared/normal';

export function exponentials(array: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setPair(array, i, inline.always(exp(pairAt(array, i))));
}

export function logarithms(array: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setPair(array, i, inline.always(log(pairAt(array, i))));
}

export function normalProbabilities(array: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setPair(array, i, inline.always(cdf(pairAt(array, i))));
}
