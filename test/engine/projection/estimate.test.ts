/** What the error estimate compares, and the kinds of job on which it is hardest to keep. */
import { describe, expect, it } from 'vitest';
import { parseJob, revalue, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { solveBoundary } from '../../../src-engine/methods/projection/boundary.ts';
import { project } from '../../../src-engine/methods/projection/corrected.ts';
import { solvedNodes } from '../../../src-engine/methods/projection/correction.ts';
import { axesFor, meshOn } from '../../../src-engine/methods/projection/mesh.ts';
import { Portfolios } from '../../../src-engine/methods/projection/portfolios.ts';
import { EXACT_SCHEMES, PATH_SCHEMES } from '../../../src-engine/methods/projection/schemes.ts';
import { drawTask } from '../../audit/plan.ts';
import { ownBracket } from '../../audit/references/index.ts';
import { realJob as benchJob } from '../../bench/real-jobs.ts';
import { atSpots, realJob, spotsOf } from './jobs.ts';

const problemOf = (job) => buildProblem(parseJob(job));
const neighbours = (items) => items.slice(1).map((item, k) => [items[k], item]);

function expectCovered({ price, errorEstimate }, option) {
  const { low, high } = ownBracket(option);
  expect(high - low).toBeLessThan(1e-3);
  expect(Math.max(low - price, price - high)).toBeLessThanOrEqual(3 * errorEstimate);
}

describe.each(['fast', 'standard', 'high'])('the discretisations that are compared at %s', (accuracy) => {
  it.each([2, 3])('differ in their rows and in their lines, on %i names', (size) => {
    const job = { ...realJob(size, 0), accuracy };
    const portfolios = new Portfolios(problemOf(job));
    const { spacings, densities, mixDensities } = (size === 2 ? EXACT_SCHEMES : PATH_SCHEMES)[accuracy];
    const axes = axesFor(portfolios, [spotsOf(job)], spacings);
    expect(densities.length).toBeGreaterThan(1);
    for (const [coarse, fine] of neighbours(densities.map((own) => meshOn(portfolios, axes, own, 1))))
      expect(fine.rows.step / coarse.rows.step).toBeLessThan(0.8);
    for (const [coarse, fine] of neighbours(mixDensities.map((own) => meshOn(portfolios, axes, 1, own))))
      expect(fine.lines.step / coarse.lines.step).toBeLessThan(0.8);
  });

  it("differ in the grid's steps and the paths'", () => {
    const job = { ...realJob(3, 0), accuracy };
    const { projectionAt } = project(new Portfolios(problemOf(job)), [spotsOf(job)]);
    const [coarse, fine] = [2, 4].map(projectionAt);
    const middles = (projection, parts) => solvedNodes(projection, parts).filter(({ weight }) => weight > 0).length;
    expect(fine.grid.steps).toBe(2 * coarse.grid.steps);
    expect(middles(fine, 2)).toBe(2 * middles(coarse, 1));
  });
});

it('compares boundaries that differ in rows, lines and steps', () => {
  const job = { ...realJob(2, 0), accuracy: 'fast' };
  const { coarse, fine, finest } = solveBoundary(problemOf(job), [spotsOf(job)]);
  for (const [rough, better] of neighbours([coarse, fine, finest()])) {
    expect(better.mesh.rows.step / rough.mesh.rows.step).toBeLessThan(0.8);
    expect(better.mesh.lines.step / rough.mesh.lines.step).toBeLessThan(0.8);
    expect(better.steps.length / rough.steps.length).toBeGreaterThan(1.25);
  }
});

describe('against a one-factor grid', () => {
  it.each([0, 3, 28, 51, 57, 88, 105])('covers names in lockstep, job %i', (index) => {
    const { option } = drawTask(1, 'lockstep', index, []);
    expectCovered(value({ ...option, method: 'projection' }), option);
  });

  it.each([
    [20261221, 'lockstep', 6],
    [2027, 'copies', 9],
    [2027, 'lockstep', 19],
  ])('covers names in lockstep, job %i/%s/%i', (seed, family, index) => {
    const { option } = drawTask(seed, family, index, []);
    expectCovered(value({ ...option, method: 'projection' }), option);
  });

  it('covers a put on a share that is likely to be absorbed at zero', () => {
    const { option } = drawTask(1, 'vanilla-cev', 17, []);
    expectCovered(value({ ...option, method: 'projection', accuracy: 'high' }), option);
  });
});

it.each([31, 36, 46])("covers a price that is revalued next to a steep smile's wing, job %i", (index) => {
  const job = benchJob(1, index);
  const spots = spotsOf(job).map((spot) => 0.735 * spot);
  const [[found], wanted] = [revalue(job, [spots]), value({ ...atSpots(job, spots), method: 'obstacle' })];
  expect(Math.abs(found.price - wanted.price)).toBeLessThan(2 * found.errorEstimate + wanted.errorEstimate);
});

it('is sure of an exercise a little inside the boundary, without a warning', () => {
  const job = { ...realJob(1, 0), outputs: ['boundary'], method: 'projection' };
  job.market = { ...job.market, assets: [{ ...job.market.assets[0], dividends: [] }] };
  const { move } = value(job).boundary.trigger;
  for (const depth of [0.01, 0.02, 0.03]) {
    const inside = atSpots(job, [spotsOf(job)[0] * (1 + move) * (1 - depth)]);
    expect(value(inside)).toMatchObject({ exerciseNow: true, errorEstimate: 0, warnings: [] });
  }
});

it('values a spread of which one side can fall too far to pay its dividends', () => {
  const job = benchJob(3, 11);
  const [first, second] = [1, 2].map((seed) => value({ ...job, seed, method: 'projection' }));
  expect(first.errorEstimate).toBeLessThan(0.02);
  expect(Math.abs(first.price - second.price)).toBeLessThan(first.errorEstimate + second.errorEstimate);
});

it('follows one of two names down to zero, and stays stable under a runaway skew', () => {
  for (const job of [drawTask(1, 'basket-cev', 15, []).option, benchJob(2, 126)]) {
    const [found, wanted] = ['projection', 'obstacle'].map((method) => value({ ...job, method, accuracy: 'fast' }));
    expect(Math.abs(found.price - wanted.price)).toBeLessThan(2 * (found.errorEstimate + wanted.errorEstimate));
  }
});

it('refuses a spread on which two coordinates cannot decide when to exercise', () => {
  const { option } = drawTask(1, 'american-some', 11, []);
  expect(() => value({ ...option, method: 'projection' })).toThrow(/did not converge/);
});
