import { expect, test } from 'vitest';
import { flagOf, withUpdate } from '../../../src-renderer/book/lines.ts';

const position = (id, quantity = 1) => ({ id, terms: { quantity } });
const option = { exerciseNow: true, exDateWarning: null, warnings: [] };
const valued = (id, value, state = 'valued') => ({ position: position(id), state, figures: { value }, option });
const linesAfter = (lines, rows, whole) => withUpdate(lines, { rows }, whole).lines;
const shown = (lines) => lines.map((line) => [line.position.id, line.figures?.value, flagOf(line)?.label]);

test('while a book is revalued, old figures stay but are marked stale; an edited position keeps none', () => {
  const before = linesAfter([], [valued(1, 10), valued(2, 20), valued(3, 30)], true);
  const pending = [position(1), position(2, 5)].map((held) => ({ position: held, state: 'pending' }));
  expect(shown(linesAfter(before, pending, true))).toEqual([
    [1, 10, 'Stale'],
    [2, undefined, 'Valuing…'],
  ]);
});

test('a partial update keeps the order, and a provisional figure is marked ahead of any exercise flag', () => {
  const before = linesAfter([], [valued(1, 10), valued(2, 20)], true);
  expect(shown(linesAfter(before, [valued(1, 11, 'provisional')], false))).toEqual([
    [1, 11, 'Provisional'],
    [2, 20, 'Exercise now'],
  ]);
});

test('a position that fails loses its figures and keeps its reason', () => {
  const before = linesAfter([], [valued(1, 10)], true);
  const [line] = linesAfter(before, [{ position: position(1), state: 'failed', reason: 'No OAK.' }], false);
  expect([line.figures, line.reason, flagOf(line).label]).toEqual([null, 'No OAK.', 'Not valued']);
});

test('the writer of an option is not told to exercise it', () => {
  const [line] = linesAfter([], [{ ...valued(1, -10), position: position(1, -3) }], true);
  expect(flagOf(line).label).toBe('Assignment due');
});
