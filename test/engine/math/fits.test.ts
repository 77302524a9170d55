import { expect, it } from 'vitest';
import { Kriging } from '../../../src-engine/math/kriging.ts';
import { localFit } from '../../../src-engine/math/local-fit.ts';
import { dot } from '../../../src-engine/math/matrix.ts';

it('a local fit gives back a polynomial’s value and derivatives', () => {
  const offsets = [-1, -0.4, 0.1, 0.5, 0.9, 1.3];
  const values = offsets.map((x) => 2 - 3 * x + 0.5 * x * x + x ** 3);
  expect(localFit(offsets, values, [1, 2, 3, 3, 2, 1], 3)).toEqual(
    [2, -3, 1].map((wanted) => expect.closeTo(wanted, 10)),
  );
});

it('kriging follows a smooth function between its sites, with an error that covers the gap and grows away from them', () => {
  const f = ([x, y]) => Math.exp(0.6 * x) + 0.4 * y * y - x * y;
  const sites = [0, 1 / 3, 2 / 3, 1].flatMap((x) => [0, 1 / 3, 2 / 3, 1].map((y) => [x, y]));
  const kriging = new Kriging(sites);
  const interpolant = kriging.through(sites.map(f));
  const errorAt = (point) => kriging.standardError(interpolant, kriging.basisAt(point));
  for (const point of [
    [0.5, 0.5],
    [0.15, 0.8],
    [0.9, 0.2],
  ]) {
    const gap = Math.abs(dot(interpolant.coefficients, kriging.basisAt(point)) - f(point));
    expect(gap).toBeLessThan(Math.min(0.01 * f(point), 2 * errorAt(point)));
  }
  expect(errorAt([1.6, 1.6])).toBeGreaterThan(10 * errorAt([0.5, 0.5]));
});
