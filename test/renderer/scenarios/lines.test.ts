import { expect, test } from 'vitest';
import { fixed } from '../../../src-main/common/numbers.ts';
import { createReader } from '../../../src-renderer/forms/reader.ts';
import {
  AMOUNTS,
  difference,
  nameLines,
  positionLines,
  profitText,
  totalLine,
  underlyingLines,
} from '../../../src-renderer/scenarios/lines.ts';
import { shockDraftOf, shockOf } from '../../../src-renderer/scenarios/shock-draft.ts';
import { option } from '../../support/service.ts';

test.each([
  ['spot', 'relative', '-7', -0.07],
  ['spot', 'absolute', '-7', -7],
  ['vol', 'absolute', '5', 0.05],
  ['correlation', 'absolute', '0.2', 0.2],
  ['rate', 'absolute', '25', 0.0025],
  ['yield', 'level', '2.9', 0.029],
])('a %s shock, %s, typed as %s is %d', (factor, mode, typed, size) => {
  const draft = { factor, mode, names: [], size: typed };
  const shock = shockOf(draft, 'shock', createReader());
  expect(shock.size).toBe(size);
  expect(shockDraftOf(shock)).toEqual(draft);
});

test('a profit within its error is not shown as one', () => {
  const texts = [
    [0, 0],
    [3, 5],
    [-30, 5],
  ].map(([pnl, error]) => profitText({ pnl, error }));
  expect(texts).toEqual(['0', '≈ 0', '−30']);
});

test('lines follow positions across books, and gather those on the same names', () => {
  const row = (id, weights, pnl) => ({
    position: { id, terms: option({ weights }), description: '' },
    state: 'valued',
    figures: {},
    pnl,
    pnlError: 0,
  });
  const books = [
    { rows: [row(1, { AAA: 1, BBB: 1 }, 0), row(2, { bbb: 1, aaa: 2 }, 0)] },
    { rows: [row(1, { AAA: 1, BBB: 1 }, 5), row(2, { bbb: 1, aaa: 2 }, 7), row(-1, { AAA: 1 }, 2)] },
  ];
  const [profit] = AMOUNTS;
  const figures = (lines) => lines.map(({ cells }) => cells.map(({ value }) => value));
  expect(figures(positionLines(books, profit))).toEqual([
    [0, 5],
    [0, 7],
    [null, 2],
  ]);
  expect(figures(underlyingLines(books, profit))).toEqual([
    [null, 2],
    [0, 12],
  ]);
});

test('a measure that a saved run lacks is shown as missing, and so is its change', () => {
  const row = { position: { id: 1, terms: option(), description: '' }, state: 'valued', figures: { value: 1 } };
  const book = { rows: [row], totals: { value: 1 }, hedges: [{ name: 'AAA' }] };
  const books = [book, book];
  const vega = AMOUNTS.find(({ key }) => key === 'vega');
  const lines = [
    totalLine(books, vega, 'USD'),
    ...positionLines(books, vega),
    ...underlyingLines(books, vega),
    ...nameLines(books, 'vega', 1),
  ];
  const texts = lines.map(({ cells: [base, moved] }) => [fixed(base.value, 1), profitText(difference(moved, base))]);
  expect(texts).toEqual(Array(4).fill(['–', '–']));
});
