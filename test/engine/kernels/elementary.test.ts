import { describe, expect, it } from 'vitest';
import bytes from '../../../src-engine/kernels/built/elementary.ts';
import { Kernel } from '../../../src-engine/kernels/module.ts';

const kernel = new Kernel(bytes);

function apply(name, points) {
  kernel.workspace(points.length + 1).set(points);
  kernel.run[name](kernel.start, points.length);
  return [...kernel.workspace(points.length).subarray(0, points.length)];
}

const spaced = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const worstShare = (found, wanted) => Math.max(...found.map((x, i) => Math.abs(x / wanted[i] - 1)));

/** Φ(−x) by Simpson's rule on the density, which shares nothing with the table of series. */
function tailByQuadrature(x) {
  const [steps, width] = [20000, 40 / (4 + x)];
  let sum = 0;
  for (let k = 0; k <= steps; k++) {
    const t = (width * k) / steps;
    sum += (k === 0 || k === steps ? 1 : 2 + 2 * (k % 2)) * Math.exp(-x * t - 0.5 * t * t);
  }
  return ((sum * width) / (3 * steps)) * (Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI));
}

describe('the SIMD functions', () => {
  it('give the exponential over its whole range', () => {
    const points = [...spaced(-700, 700, 4001), ...spaced(-1, 1, 4001)];
    expect(worstShare(apply('exponentials', points), points.map(Math.exp))).toBeLessThan(1e-15);
  });

  it('keep the exponential finite and positive beyond it, and pass NaN on', () => {
    const [low, high, unknown] = apply('exponentials', [-Infinity, Infinity, NaN]);
    expect(low).toBe(apply('exponentials', [-708])[0]);
    expect(high).toBe(apply('exponentials', [709])[0]);
    expect(unknown).toBeNaN();
  });

  it('give the logarithm, also next to 1', () => {
    const points = [...spaced(-700, 700, 4000).map(Math.exp), ...spaced(0.5, 2, 4001), 1 + 1e-12, 1 - 1e-12];
    expect(worstShare(apply('logarithms', points), points.map(Math.log))).toBeLessThan(1e-15);
  });

  it('give the normal distribution to relative precision in the tail', () => {
    const points = spaced(0, 30, 97);
    const tails = points.map(tailByQuadrature);
    expect(
      worstShare(
        apply(
          'normalProbabilities',
          points.map((x) => -x),
        ),
        tails,
      ),
    ).toBeLessThan(1e-12);
    expect(
      worstShare(
        apply('normalProbabilities', points),
        tails.map((tail) => 1 - tail),
      ),
    ).toBeLessThan(1e-13);
    expect(apply('normalProbabilities', [-Infinity, Infinity])).toEqual([expect.closeTo(0, 300), 1]);
  });
});
