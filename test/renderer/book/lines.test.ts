import { expect, test } from 'vitest';
import { flagOf, ledgerOf, withUpdate } from '../../../src-renderer/book/lines.ts';

const position = (id, quantity = 1) => ({ id, terms: { quantity } });
const option = { exerciseNow: true, exDateWarning: null, warnings: [] };
const valued = (id, value, state = 'valued') => ({ position: position(id), state, figures: { value }, option });
const linesAfter = (lines, rows) => ledgerOf({ rows }, lines).lines;
const waiting = (id) => ({ position: position(id), state: 'pending' });
const shown = (lines) => lines.map((line) => [line.position.id, line.figures?.value, flagOf(line)?.label]);

test('while a book is revalued, old figures stay but are marked stale; an edited position keeps none', () => {
  const before = linesAfter([], [valued(1, 10), valued(2, 20), valued(3, 30)]);
  const pending = [position(1), position(2, 5)].map((held) => ({ position: held, state: 'pending' }));
  expect(shown(linesAfter(before, pending))).toEqual([
    [1, 10, 'Stale'],
    [2, undefined, 'Valuing…'],
  ]);
});

test('a partial update keeps the order, and a provisional figure is marked ahead of any exercise flag', () => {
  const before = ledgerOf({ rows: [waiting(1), valued(2, 20)] }, []);
  expect(shown(withUpdate(before, { rows: [valued(1, 11, 'provisional')] }).lines)).toEqual([
    [1, 11, 'Provisional'],
    [2, 20, 'Exercise now'],
  ]);
});

test('a position that fails loses its figures and keeps its reason', () => {
  const before = ledgerOf({ rows: [waiting(1)] }, linesAfter([], [valued(1, 10)]));
  const [line] = withUpdate(before, { rows: [{ position: position(1), state: 'failed', reason: 'No OAK.' }] }).lines;
  expect([line.figures, line.reason, flagOf(line).label]).toEqual([null, 'No OAK.', 'Not valued']);
});

test('the writer of an option is not told to exercise it', () => {
  const [line] = linesAfter([], [{ ...valued(1, -10), position: position(1, -3) }]);
  expect(flagOf(line).label).toBe('Assignment due');
});

test('the last message, which has every row again, replaces only the lines that were not yet final', () => {
  const before = ledgerOf({ rows: [valued(1, 10), valued(2, 19, 'provisional'), waiting(3)] }, []);
  const { lines } = withUpdate(before, { rows: [valued(1, 10), valued(2, 20), valued(3, 30)] });
  expect(lines.map((line, place) => line === before.lines[place])).toEqual([true, false, false]);
  expect(lines.map(({ figures }) => figures.value)).toEqual([10, 20, 30]);
});
