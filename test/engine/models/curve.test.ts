import { expect, it } from 'vitest';
import { Curve, knotsOf } from '../../../src-engine/models/curve.ts';

const stepped = Curve.from({ times: [0.5, 1, 2], values: [0.06, 0.04, -0.01] });

function midpointSum(f, from, to) {
  const step = 0.001;
  let sum = 0;
  for (let time = from + step / 2; time < to; time += step) sum += f(time) * step;
  return sum;
}

it('holds each value up to its time, and the last beyond', () => {
  expect([0, 0.499, 0.5, 0.999, 1, 2, 50].map((time) => stepped.at(time))).toEqual([
    0.06, 0.06, 0.04, 0.04, -0.01, -0.01, -0.01,
  ]);
});

it.each([
  [0, 0],
  [0, 0.3],
  [0.5, 1],
  [0.2, 3],
  [1.5, 4],
])('integrates from %d to %d', (from, to) => {
  expect(stepped.integral(from, to)).toBeCloseTo(
    midpointSum((time) => stepped.at(time), from, to),
    12,
  );
});

it('has no knot where nothing changes, nor at or beyond the horizon', () => {
  const input = { times: [0.25, 0.5, 1, 2], values: [0.1, 0.1, 0.2, 0.3] };
  expect(Curve.from(input).knots).toEqual([0.5, 1]);
  expect(Curve.from(input, 1).knots).toEqual([0.5]);
  expect(Curve.from(0.05).knots).toEqual([]);
});

it('shifts in parallel', () => {
  expect(stepped.shifted(0.01).integral(0, 3) - stepped.integral(0, 3)).toBeCloseTo(0.03, 14);
});

it('multiplies curves whose knots differ', () => {
  const other = Curve.from({ times: [0.3, 1, 5], values: [0.2, 0.5, 0.1] });
  expect(knotsOf([stepped, other])).toEqual([0.3, 0.5, 1]);
  expect(stepped.times(other).integral(0.1, 2)).toBeCloseTo(
    midpointSum((time) => stepped.at(time) * other.at(time), 0.1, 2),
    12,
  );
});
