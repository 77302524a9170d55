import { expect, test } from 'vitest';
import { feederOf } from '../../../src-renderer/book/feed.ts';

test('the grid hears only of changed lines, and is given them all only when the positions change', () => {
  const heard = [];
  const ids = (lines) => lines.map(({ position }) => position.id).join();
  const feed = feederOf({
    applyTransactionAsync: ({ update }) => heard.push(`update ${ids(update)}`),
    flushAsyncTransactions: () => heard.push('flush'),
    setGridOption: (_, lines) => heard.push(`all ${ids(lines)}`),
  });
  const [a, b, c] = [1, 2, 3].map((id) => ({ position: { id } }));
  feed([a, b, c], false);
  feed([{ ...a }, b, c], false);
  feed([a, b, { ...c }], true);
  feed([a, c], false);
  expect(heard).toEqual(['flush', 'all 1,2,3', 'update 1', 'update 1,3', 'flush', 'flush', 'all 1,3']);
});
