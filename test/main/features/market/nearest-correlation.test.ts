import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { correlationFault } from '../../../../src-engine/index.ts';
import { nearestCorrelation } from '../../../../src-main/features/market/calibrations/nearest-correlation.ts';

test('gives the figures of Higham’s (2002) example, and lists the largest move first', () => {
  const { matrix, moves } = nearestCorrelation([
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ]);
  expect([matrix[0][1], matrix[1][2], matrix[0][2]]).toEqual([0.7607, 0.7607, 0.1573].map((x) => expect.closeTo(x, 4)));
  expect(moves.at(-1)).toEqual({ row: 2, column: 0, from: 0, to: matrix[2][0] });
});

test('one correlation for all pairs stops at −1 / (n − 1)', () => {
  const given = Array.from({ length: 6 }, (_, i) => Array.from({ length: 6 }, (_, j) => (i === j ? 1 : -0.9)));
  expect(nearestCorrelation(given).moves.map(({ to }) => to)).toEqual(Array(15).fill(expect.closeTo(-0.2, 8)));
});

test('the answer is valid, stays put, and makes an obtuse angle with the way to another valid matrix', () => {
  const entries = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 36, maxLength: 36 });
  const matrixOf = (all) =>
    Array.from({ length: 6 }, (_, i) =>
      Array.from({ length: 6 }, (_, j) => (i === j ? 1 : all[6 * Math.min(i, j) + Math.max(i, j)] / 100)),
    );
  const property = fc.property(entries, entries, (first, second) => {
    const given = matrixOf(first);
    const [{ matrix }, other] = [nearestCorrelation(given), nearestCorrelation(matrixOf(second)).matrix.flat()];
    expect(correlationFault(matrix, 'correlation')).toBeUndefined();
    expect(nearestCorrelation(matrix)).toEqual({ matrix, moves: [] });
    const product = matrix.flat().reduce((sum, x, k) => sum + (given.flat()[k] - x) * (other[k] - x), 0);
    expect(product).toBeLessThan(1e-6);
  });
  fc.assert(property, { seed: 7, numRuns: 30 });
});
