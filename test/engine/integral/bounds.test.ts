import { describe, expect, it } from 'vitest';
import { parseJob, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { buildContext } from '../../../src-engine/methods/integral/problem/context.ts';
import { Surface } from '../../../src-engine/methods/integral/surface/surface.ts';
import { solve } from '../../../src-engine/methods/integral/valuation/solve.ts';
import { BOUNDS_BATCHES, boundsBatch, mergeBounds } from '../../../src-engine/methods/integral/verify/bounds.ts';
import { varied } from '../random-jobs.ts';
import { referenceCases, referenceJob } from '../reference.ts';

const ignore = () => undefined;

describe('bounds', () => {
  it.each([
    ...referenceCases('core', /^(one-put|two-mixed|two-near-boundary|two-spread-put|two-exercise-now)$/),
    ...referenceCases('contracts', /^curves/),
    ...referenceCases('many', /^(ten|twenty)-mixed/),
  ])('bracket $name to half a percent', ({ job, expect: { price } }) => {
    const { bounds } = value({ ...job, outputs: ['bounds'] });
    expect(bounds.lower).toBeLessThanOrEqual(price.value + 1e-9);
    expect(bounds.upper).toBeGreaterThanOrEqual(price.value - 1e-9);
    expect(bounds.upper - bounds.lower).toBeLessThan(0.005 * price.value);
  });

  it.each([0.04, -0.04])('still hold, and open up, when the boundary is moved by %d', (move) => {
    const [{ job, expect: wanted }] = referenceCases('core', /^two-mixed$/);
    const context = buildContext(buildProblem(parseJob({ ...job, accuracy: 'fast' })));
    const { surfaces, resolution, european } = solve(context, ignore);
    const boundsWith = (shift) => {
      const surface = new Surface(structuredClone(surfaces[0]), context.legs.count);
      const { coefficients } = surface.data;
      for (let at = 0; at < coefficients.length; at += surface.shape.basis.size) coefficients[at] += shift;
      const batches = Array.from({ length: BOUNDS_BATCHES }, (_, batch) =>
        boundsBatch(context, surface, resolution, batch, ignore),
      );
      return mergeBounds(context, batches, european);
    };
    const [right, wrong] = [0, move].map(boundsWith);
    expect(wrong.lower - 3 * wrong.lowerError).toBeLessThan(wanted.price.value);
    expect(wrong.upper + 3 * wrong.upperError).toBeGreaterThan(wanted.price.value);
    expect(wrong.upper - wrong.lower).toBeGreaterThan(1.5 * (right.upper - right.lower));
  });

  it("hold a ten-asset CEV basket's WKB price, though they come from paths of the true model", () => {
    const job = varied(referenceJob('many', 'ten-mixed'), ({ market }) => {
      for (const asset of market.assets) asset.cev = { beta: 0.6, pivot: asset.spot };
    });
    const outputs = ['bounds', 'boundary'];
    const { price, bounds, boundary } = value({ ...job, method: 'integral', accuracy: 'fast', outputs });
    expect(boundary.level).toBeGreaterThan(0);
    expect(price).toBeGreaterThan(bounds.lower - 2 * bounds.lowerError);
    expect(price).toBeLessThan(bounds.upper + 2 * bounds.upperError);
    expect(bounds.upper - bounds.lower).toBeLessThan(0.05 * price);
  });
});

describe('the hedging study', () => {
  const { hedging, vega } = value({
    ...referenceJob('core', 'one-put'),
    accuracy: 'fast',
    outputs: ['hedging', 'greeks'],
  });
  const [daily, weekly] = hedging.errors;

  it('breaks even on average, which checks the price against plain paths', () => {
    expect(Math.abs(daily.mean)).toBeLessThan((3 * daily.standardDeviation) / Math.sqrt(hedging.paths) + 0.005);
  });

  it("has about Derman and Kamal's spread, √(π/4N)·σ·vega", () => {
    const ratios = [daily.standardDeviation * Math.sqrt(252), weekly.standardDeviation * Math.sqrt(52)];
    for (const ratio of ratios) expect(ratio / (Math.sqrt(Math.PI / 4) * 0.25 * vega[0])).toBeCloseTo(1, 0.5);
  });

  it('exercises early about as often as an at-the-money put ends in the money', () => {
    expect(hedging.earlyExercise.probability).toBeGreaterThan(0.38);
    expect(hedging.earlyExercise.probability).toBeLessThan(0.54);
  });
});
