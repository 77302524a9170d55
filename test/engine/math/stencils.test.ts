import { expect, test } from 'vitest';
import { Axis, centralDifferences, lagrangeWeights } from '../../../src-engine/math/stencils.ts';

test('Lagrange weights on even nodes are the textbook differences', () => {
  const expected = [
    [0, 1, 0],
    [-0.25, 0, 0.25],
    [0.25, -0.5, 0.25],
  ];
  expect(lagrangeWeights([-2, 0, 2], 0)).toEqual(
    expected.map((row) => row.map((weight) => expect.closeTo(weight, 14))),
  );
});

test('an axis is exact for a sextic up to its wall, and for a line up to its far end', () => {
  const axis = new Axis({ centre: 0, core: 0.5, step: 0.15, least: 0, most: 12 });
  const differentiated = (order, f) =>
    axis.differentiate(order, Float64Array.from(axis.nodes, f), 1, new Float64Array(13));
  const sextic = (x) => (x - 0.4) ** 6;
  axis.nodes.slice(0, 10).forEach((x, k) => {
    expect(differentiated(1, sextic)[k]).toBeCloseTo(6 * (x - 0.4) ** 5, 10);
    expect(differentiated(2, sextic)[k]).toBeCloseTo(30 * (x - 0.4) ** 4, 9);
  });
  expect(axis.valueAt(Float64Array.from(axis.nodes, sextic), 0, 0.03)).toBeCloseTo(sextic(0.03), 12);
  for (const slope of differentiated(1, (x) => 3 * x + 1)) expect(slope).toBeCloseTo(3, 10);
});

test('central differences recover a quadratic', () => {
  const { gradient, hessian } = centralDifferences(([x, y]) => x * x + 3 * x * y - 2 * y * y, [1, 2], [0.5, 0.25]);
  expect({ gradient, hessian }).toEqual({
    gradient: [8, -5],
    hessian: [
      [2, 3],
      [3, -4],
    ],
  });
});
