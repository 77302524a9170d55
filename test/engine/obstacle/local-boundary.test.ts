import { describe, expect, test } from 'vitest';
import { parseJob, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { findRoot } from '../../../src-engine/math/roots.ts';
import { explorerFor } from '../../../src-engine/methods/obstacle/explorer.ts';
import { referenceCases } from '../reference.ts';
import { jobOn } from './jobs.ts';

const boundaryOf = (job) => value({ ...job, method: 'obstacle', outputs: ['boundary'] });
const regionOf = (job) => explorerFor(buildProblem(parseJob(job)), []).region;
const rootOf = (f, low, high) => findRoot(f, low, f(low), high, f(high), 1e-9);

/** A put on 100 and a stock that its dividend at `wait` wipes out: whether a binomial tree exercises it today. */
function treeExercises(spot, wait, rate, vol, steps = 1500) {
  const [up, growth] = [Math.exp(vol * Math.sqrt(wait / steps)), Math.exp((rate * wait) / steps)];
  const chance = (growth - 1 / up) / (up - 1 / up);
  const values = new Float64Array(steps + 1).fill(100);
  for (let step = steps - 1; step >= 0; step--) {
    for (let k = 0, own = spot / up ** step; k <= step; k++, own *= up * up) {
      values[k] = Math.max((chance * values[k + 1] + (1 - chance) * values[k]) / growth, 100 - own);
    }
  }
  return values[0] === 100 - spot;
}

test.each(referenceCases('core', /^one-(put|call|put-yield-equals-rate)$/))(
  '$name: the boundary and its slope in time match the reference',
  ({ job, expect: wanted }) => {
    const { boundary, warnings } = boundaryOf(job);
    expect(Math.abs(boundary.level / wanted['boundary.level'].value - 1)).toBeLessThan(3e-4);
    expect(Math.abs(boundary.dTime / wanted['boundary.dTime'].value - 1)).toBeLessThan(0.01);
    expect(warnings).toEqual([]);
  },
);

describe('a put that cannot earn its next dividend in interest, on a share worth less than that dividend', () => {
  const jobWith = (wait, spot = 2) => jobOn([{ spot, dividends: [{ time: wait, amount: 3 }] }]);

  test.each([0.25, 2 / 365])('has its boundary next to zero, where a tree puts it, %f years before', (wait) => {
    const { boundary, warnings } = boundaryOf(jobWith(wait));
    expect([0.997, 1.003].map((by) => treeExercises(by * boundary.level, wait, 0.05, 0.3))).toEqual([true, false]);
    const [sooner, later] = [0.9, 1.1].map((by) => boundaryOf(jobWith(by * wait)).boundary.level);
    expect(Math.abs(boundary.dTime / ((sooner - later) / (0.2 * wait)) - 1)).toBeLessThan(0.02);
    expect(warnings).toEqual([]);
  });

  test.each([0.04, 0.1, 0.16])('has a later boundary, after %f years, within its stated error', (time) => {
    const region = regionOf(jobWith(0.25, 100));
    const spot = rootOf((own) => region.signedDistance(time, [own]), 0.01, 20);
    const { level } = boundaryOf(jobWith(0.25 - time)).boundary;
    expect(Math.abs(Math.log(spot / level))).toBeLessThan(region.uncertainty(time, [spot]));
  });
});

test('before a small dividend, the boundary parts exercising from holding and moves as the option ages', () => {
  const aged = (by, spot = 100) =>
    jobOn([{ spot, dividends: [{ time: 0.3 - by, amount: 0.2 }] }], { expiry: 1 - by, weights: [2], strike: 200 });
  const { level, dTime } = boundaryOf(aged(0)).boundary;
  expect([0.998, 1.002].map((by) => value(aged(0, (by * level) / 2)).exerciseNow)).toEqual([true, false]);
  const [older, younger] = [0.02, -0.02].map((by) => boundaryOf(aged(by)).boundary.level);
  expect(Math.abs(dTime / ((older - younger) / 0.04) - 1)).toBeLessThan(0.04);
});
