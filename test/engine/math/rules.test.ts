import { describe, expect, it } from 'vitest';
import { quasiRandom, sparseGrid, tensorProduct } from '../../../src-engine/math/cubature.ts';
import { gaussHermite, gaussLegendre, normalTrapezoid } from '../../../src-engine/math/gauss.ts';
import { gmres } from '../../../src-engine/math/gmres.ts';
import { normalCdf, normalQuantile } from '../../../src-engine/math/normal.ts';
import { Random } from '../../../src-engine/math/random.ts';
import { findRoot } from '../../../src-engine/math/roots.ts';
import { sobolPoints } from '../../../src-engine/math/sobol.ts';
import { monotoneSpline, smoothSpline } from '../../../src-engine/math/spline.ts';

const integrate = ({ nodes, weights }, f) => nodes.reduce((sum, node, i) => sum + weights[i] * f(node), 0);
const expectation = ({ dimension, points, weights }, f) =>
  weights.reduce((sum, weight, p) => sum + weight * f(points.subarray(p * dimension, (p + 1) * dimension)), 0);

describe('the normal distribution', () => {
  it.each([
    [1, 0.8413447460685429],
    [-1.96, 0.024997895148220435],
    [-5, 2.866515718791939e-7],
    [-10, 7.619853024160527e-24],
  ])('has the tabulated value at %d, and inverts it', (x, probability) => {
    expect(normalCdf(x) / probability).toBeCloseTo(1, 13);
    expect(normalQuantile(probability)).toBeCloseTo(x, 12);
  });
});

describe('quadrature', () => {
  it('is exact for the polynomials it should be', () => {
    expect(integrate(gaussLegendre(4), (x) => x ** 7)).toBeCloseTo(1 / 8, 14);
    expect(integrate(gaussHermite(4), (x) => x ** 6)).toBeCloseTo(15, 11);
    expect(expectation(tensorProduct([gaussHermite(3), gaussHermite(2)]), ([x, y]) => x ** 4 * y * y)).toBeCloseTo(
      3,
      12,
    );
    expect(expectation(sparseGrid(5, 3), (z) => z[0] ** 4 * z[3] ** 2 + (z[1] * z[2] * z[4]) ** 2)).toBeCloseTo(4, 10);
  });

  it('resolves a steep front with equal steps', () => {
    expect(integrate(normalTrapezoid(0.1, 6), (z) => normalCdf(8 * z + 2))).toBeCloseTo(
      normalCdf(2 / Math.sqrt(65)),
      8,
    );
  });

  it('puts one Sobol point in each stripe of every axis', () => {
    const points = sobolPoints(60, 64, new Random(1));
    for (let axis = 0; axis < 60; axis++) {
      expect(new Set(points.filter((_, at) => at % 60 === axis).map((x) => Math.floor(64 * x))).size).toBe(64);
    }
  });

  it('integrates a smooth function of forty variables by quasi-random points', () => {
    const mean = expectation(quasiRandom(40, 2048, new Random(2)), (z) =>
      Math.exp(0.05 * z.reduce((sum, x) => sum + x)),
    );
    expect(mean / Math.exp(0.05)).toBeCloseTo(1, 2);
  });
});

describe('solvers', () => {
  it('finds a root beside an infinite value', () => {
    expect(findRoot(Math.log, 0, -Infinity, 5, Math.log(5), 1e-12)).toBeCloseTo(1, 11);
  });

  it('solves an unsymmetric system', () => {
    const multiply = (x) => x.map((entry, i) => 3 * entry - (x[i - 1] ?? 0) + 0.5 * (x[i + 2] ?? 0));
    const wanted = Float64Array.from({ length: 30 }, (_, i) => Math.sin(i));
    const { solution } = gmres(multiply, multiply(wanted), 1e-12, 30);
    solution.forEach((entry, i) => expect(entry).toBeCloseTo(wanted[i], 10));
  });
});

describe('splines', () => {
  const knots = [0, 0.3, 1, 1.2, 2.2, Math.PI];

  it('follows a smooth function that is level at both ends', () => {
    const spline = smoothSpline(knots, knots.map(Math.cos));
    for (const x of [0.1, 0.7, 1.7, 2.9]) expect(spline.at(x)).toBeCloseTo(Math.cos(x), 2);
    expect(spline.at(9)).toBe(-1);
  });

  it('does not overshoot a step when monotone', () => {
    const spline = monotoneSpline(knots, [0, 0, 0.01, 1, 1, 1]);
    const values = Array.from({ length: 64 }, (_, k) => spline.at(k / 20));
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  });
});
