/**
 * As `items.map(convert)`. V8 lays out the result of `map` in one way before it optimises the caller and in another
 * after, and each change sends every reader back to the interpreter. Where a whole valuation takes microseconds, that
 * doubles its time for the first hundred thousand.
 */
export function mapped<Item, Result>(items: readonly Item[], convert: (item: Item, index: number) => Result): Result[] {
  const results = new Array<Result>(items.length);
  for (let k = 0; k < items.length; k++) results[k] = convert(items[k], k);
  return results;
}
