import { expect, test } from 'vitest';
import { parseJob, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { findRoot } from '../../../src-engine/math/roots.ts';
import { obstacle } from '../../../src-engine/methods/obstacle/index.ts';
import { solveOnGrid } from '../../audit/references/grid.ts';
import { asOneFactor } from '../../audit/references/reductions.ts';
import { referenceCases } from '../reference.ts';
import { blackScholes } from './closed-forms.ts';
import { jobOn } from './jobs.ts';

function explore(job, anchors) {
  const problem = buildProblem(parseJob(job));
  const state = obstacle.prepare(problem, () => undefined);
  return obstacle.explore(problem, structuredClone(state), anchors);
}

const rootOf = (f, low, high) => findRoot(f, low, f(low), high, f(high), 1e-9);

test.each(referenceCases('core', /^(one-put|one-call|two-mixed|two-one-week)$/))(
  "$name: today's boundary is within its uncertainty of the reference",
  ({ job, expect: wanted }) => {
    const { region } = explore(job);
    const { weights, right } = job.contract;
    const today = job.market.assets.reduce((sum, { spot }, i) => sum + weights[i] * spot, 0);
    const spotsAt = (level) => job.market.assets.map(({ spot }) => (spot * level) / today);
    const boundary = rootOf((level) => region.signedDistance(0, spotsAt(level)), 100, right === 'put' ? 40 : 250);
    const uncertainty = region.uncertainty(0, spotsAt(boundary));
    expect(uncertainty).toBeLessThan(0.004);
    expect(Math.abs(boundary / wanted['boundary.level'].value - 1)).toBeLessThan(uncertainty);
    expect(region.signedDistance(0, spotsAt(boundary * 1.02)) / (right === 'put' ? 0.02 : -0.02)).toBeCloseTo(1, 0);
  },
);

test("a later boundary is today's boundary of a shorter option", () => {
  const [long, short] = [1, 0.3].map((expiry) => explore(jobOn([{}], { expiry })).region);
  const boundary = (region, time) => rootOf((spot) => region.signedDistance(time, [spot]), 40, 100);
  expect(boundary(long, 0.7)).toBeCloseTo(boundary(short, 0), 1);
});

test('a call is exercised only just before a dividend, where that beats the European call left after it', () => {
  const job = jobOn([{ dividends: [{ time: 0.5, amount: 5 }] }], { right: 'call' });
  const { region } = explore(job);
  const boundary = rootOf((spot) => region.signedDistance(0.5 - 1e-9, [spot]), 100, 300);
  expect(boundary).toBeCloseTo(
    rootOf((spot) => blackScholes(job, 0.5, spot - 5) - (spot - 100), 100, 300),
    1,
  );
  for (const time of [0, 0.49, 0.5]) expect(region.signedDistance(time, [200])).toBe(Infinity);
});

test('a Bermudan has a region on its dates alone', () => {
  const job = jobOn([{}], { exercise: [0.5] });
  const { region } = explore(job);
  const boundary = rootOf((spot) => region.signedDistance(0.5, [spot]), 40, 100);
  expect(boundary).toBeCloseTo(
    rootOf((spot) => blackScholes(job, 0.5, spot) - (100 - spot), 40, 100),
    1,
  );
  expect(region.signedDistance(0.4, [50])).toBe(Infinity);
});

test('negative rates give a region with two boundaries', () => {
  const { region } = explore(jobOn([{ spot: 80, vol: 0.2, yield: -0.05 }], {}, { rate: -0.005 }));
  expect([5, 40, 90].map((spot) => region.signedDistance(0, [spot]) > 0)).toEqual([true, false, true]);
});

test('a min put has a sheet for each asset, and a max put one along the ridge', () => {
  const points = [
    [40, 100],
    [100, 40],
    [85, 85],
  ];
  const exercised = (payoff) => {
    const { region } = explore({ ...jobOn([{}, {}], { payoff }), accuracy: 'fast' });
    return points.map((spots) => region.signedDistance(0, spots) <= 0);
  };
  expect(exercised('min')).toEqual([true, true, false]);
  expect(exercised('max')).toEqual([false, false, true]);
});

test('the boundary at another variance is that of a market which starts there', () => {
  const heston = (initial) =>
    explore(
      jobOn([{ vol: 1 }], {}, { variance: { initial, mean: 0.09, speed: 2, volOfVol: 0.5, correlation: [-0.5] } }),
    ).region;
  const [calm, wild] = [heston(0.04), heston(0.25)];
  const boundary = (region, variance) => rootOf((spot) => region.signedDistance(0, [spot], variance), 30, 100);
  expect(boundary(calm)).toBeGreaterThan(boundary(wild) + 5);
  expect(Math.abs(boundary(calm, 0.25) / boundary(wild) - 1)).toBeLessThan(0.005);
});

test('figures at anchors agree with a valuation there, and there are none off the grid', () => {
  const dividends = [{ time: 0.3, amount: 2 }];
  const explorer = explore(jobOn([{ dividends }]), [[70], [160]]);
  for (const spot of [70, 103.7, 160]) {
    const [got, wanted] = [explorer.at([spot]), value({ ...jobOn([{ spot, dividends }]), outputs: ['greeks'] })];
    expect(Math.abs(got.price - wanted.price)).toBeLessThan(3 * (got.errorEstimate + wanted.errorEstimate));
    expect(got.delta[0]).toBeCloseTo(wanted.delta[0], 3);
    expect(got.gamma[0][0]).toBeCloseTo(wanted.gamma[0][0], 4);
  }
  expect(explorer.at([1e6])).toBeNull();
  expect(explorer.region.signedDistance(0.9, [1e6])).toBeNaN();
});

test.each([0.0002, 0.0003, 0.0004, 0.0005])(
  'at a rate of %f, a boundary next to zero is within its uncertainty',
  (rate) => {
    const job = jobOn([{ yield: 0.08, cev: { beta: 0.999, pivot: 100 } }], { expiry: 0.25 }, { rate });
    const { region } = explore({ ...job, accuracy: 'fast' });
    const boundary = rootOf((spot) => region.signedDistance(0, [spot]), 1e-3, 20);
    const truth = solveOnGrid(asOneFactor(parseJob(job)), 8).exercised.at(-1);
    expect(Math.abs(truth - boundary)).toBeLessThan(boundary * Math.min(region.uncertainty(0, [boundary]), 1));
  },
);
