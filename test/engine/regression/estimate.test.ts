import { describe, expect, it } from 'vitest';
import { parseJob, prepare, value, view } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { Random } from '../../../src-engine/math/random.ts';
import { SCHEMES, PART_COUNT } from '../../../src-engine/methods/regression/schemes.ts';
import { regression } from '../../../src-engine/methods/regression/index.ts';
import { buildSchedule } from '../../../src-engine/methods/regression/schedule.ts';
import { coupledSteppers } from '../../../src-engine/simulation/coupled.ts';
import { estimateOf } from '../../../src-engine/simulation/statistics.ts';
import { exerciseWindows } from '../../../src-engine/methods/exercise-windows.ts';
import { drawTask } from '../../audit/plan.ts';
import { ownBracket } from '../../audit/references/index.ts';
import { everydayJob, varied } from '../random-jobs.ts';
import { referenceJob } from '../reference.ts';

const simulated = (job) => parseJob({ ...job, method: 'regression', accuracy: 'fast' });
const ignore = () => undefined;

function putOn(assets, contract = {}, market = {}) {
  return {
    contract: {
      payoff: 'basket',
      right: 'put',
      strike: 100,
      weights: assets.map(() => 1),
      expiry: 1,
      exercise: 'american',
      ...contract,
    },
    market: {
      rate: 0.05,
      correlation: 0.3,
      assets: assets.map((asset) => ({ spot: 100, vol: 0.25, yield: 0, ...asset })),
      ...market,
    },
  };
}

function figuresOf(problem, state) {
  const parts = Array.from({ length: PART_COUNT }, (_, index) => regression.runPart(problem, state, index, ignore));
  return { ...regression.finish(problem, state, parts), parts };
}

/** Today lies between two windows, and the next is open for four days. */
const SHORT_WINDOW = putOn(
  [0.1, 0.3, 0.5, 0.7, 0.9].map((time, i) => ({
    spot: 18,
    vol: 0.2 + 0.03 * i,
    dividends: [{ time, amount: [0.9, 0.94, 0.5, 0.5, 0.3][i] }],
  })),
);

describe("the discretisations that regression's estimate compares", () => {
  it.each(Object.keys(SCHEMES))('differ in their exercise dates in every stretch and window, at %s', (accuracy) => {
    for (const job of [putOn([{}]), SHORT_WINDOW, referenceJob('real', 'real-five')]) {
      const problem = buildProblem(parseJob(job));
      const { times, levels } = buildSchedule(problem, SCHEMES[accuracy].baseSteps);
      const windows = exerciseWindows(problem);
      expect(windows.length > 0).toBe(job.market.assets.length > 1);
      for (const { from, to } of [{ from: 0, to: problem.expiry }, ...windows]) {
        const counts = levels.map(
          (allowed) => times.filter((time, k) => allowed[k] && time >= from && time < to).length,
        );
        expect(counts[2]).toBeGreaterThan(0);
        expect(counts).toEqual([4 * counts[2], 2 * counts[2], counts[2]]);
      }
    }
  });

  const variance = { initial: 1, mean: 1, speed: 2, volOfVol: 1, correlation: [-0.5] };
  it.each([
    ['a skew', putOn([{ cev: { beta: 0.5, pivot: 100 } }])],
    ['the variance factor', putOn([{}], {}, { variance })],
  ])('differ in every time step under %s, on one Brownian motion', (_name, job) => {
    const times = [0, 0.001, 0.1, 1];
    const { fine, coarse } = coupledSteppers(buildProblem(parseJob(job)).model, times);
    expect(fine.substepCount).toBe(2 * coarse.substepCount);
    const random = new Random(1);
    for (let step = 0; step < 3; step++) {
      const states = [fine.today(), fine.today()];
      const shocks = [fine, coarse].map((stepper, k) => {
        if (k === 0) stepper.draw(step, random);
        stepper.advance(step, states[k]);
        const own = new Float64Array(2);
        stepper.shocks(step, own);
        return own[0];
      });
      expect(shocks[1]).toBeCloseTo(shocks[0], 12);
      expect(states[1][0]).not.toBe(states[0][0]);
    }
  });

  it('show the bias of time steps that are far too long', () => {
    const job = putOn([{ vol: 0.6, cev: { beta: -1, pivot: 100 } }], { expiry: 20, exercise: 'european' });
    const problem = buildProblem(simulated(job));
    const state = regression.prepare(problem, ignore);
    const { price, errorEstimate, parts } = figuresOf(problem, state);
    const change = estimateOf(parts.map(({ outcomes }) => outcomes.byStepper.means[0]));
    expect(errorEstimate).toBeGreaterThan(Math.abs(change.mean) * 0.9);
    expect(Math.abs(price - ownBracket(job).low)).toBeLessThan(3 * errorEstimate);
  });

  it('show the loss of a spoilt policy', () => {
    const job = putOn([{}], { exercise: [0.25, 0.5, 0.75] });
    const problem = buildProblem(simulated(job));
    const state = regression.prepare(problem, ignore);
    const sound = figuresOf(problem, state);
    for (const { fineValues } of state.trained.fits) {
      const [{ coefficients, centres }] = fineValues;
      for (let at = 0; at < coefficients.length; at += centres.length) coefficients[at] -= 0.01;
    }
    const spoilt = figuresOf(problem, state);
    const loss = ownBracket(job).low - spoilt.price;
    expect(loss).toBeGreaterThan(10 * sound.errorEstimate);
    expect(loss).toBeLessThan(3 * spoilt.errorEstimate);
    expect(spoilt.warnings.join()).toMatch(/settled only to within/);
  });
});

describe("regression's stated errors", () => {
  it('cover a put on the greater of two CEV names for thirty years', () => {
    const cev = { beta: 0.5, pivot: 100 };
    const job = putOn([{ cev }, { vol: 0.35, cev }], { payoff: 'max', expiry: 30 });
    const [own, grid] = [value(simulated(job)), value({ ...job, method: 'obstacle', accuracy: 'fast' })];
    expect(Math.abs(own.price - grid.price)).toBeLessThan(2 * own.errorEstimate);
  });

  it('are standard errors of the Greeks and no more', () => {
    const problem = buildProblem(simulated({ ...putOn([{ spot: 77 }]), outputs: ['greeks'] }));
    const { greekErrors, parts } = figuresOf(problem, regression.prepare(problem, ignore));
    const thetas = parts.map(({ greeks }) => greeks.greeks.theta);
    const mean = thetas.reduce((sum, theta) => sum + theta) / thetas.length;
    const spread = Math.hypot(...thetas.map((theta) => theta - mean));
    expect(greekErrors.theta).toBeCloseTo(spread / Math.sqrt(PART_COUNT * (PART_COUNT - 1)), 12);
  });

  it('include a bias of gamma next to the boundary, with a warning', () => {
    const job = { ...drawTask(3, 'vanilla-near', 2, []).option, outputs: ['greeks'] };
    const [own, exact] = [value(simulated(job)), value(job)];
    const error = Math.abs(own.gamma[0][0] - exact.gamma[0][0]);
    expect(error).toBeGreaterThan(5 * own.greekErrors.gamma[0][0]);
    expect(error / own.greekBias.gamma).toBeGreaterThan(0.5);
    expect(error / own.greekBias.gamma).toBeLessThan(2);
    expect(own.warnings.join()).toMatch(/may bias gamma by about/);
  });

  it('reach the true edge from a fitted one that lies deep inside the region', () => {
    const job = everydayJob(32, 2, { positive: true });
    const [own, exact] = [simulated(job), parseJob(job)].map(
      (each) => view(each, prepare(each), { kind: 'moves' }).moves,
    );
    const found = own.flatMap((move, i) => (move ? [Math.abs(move.move - exact[i].move) / move.error] : []));
    expect(found.length).toBeGreaterThan(0);
    expect(Math.max(...found)).toBeLessThan(1.5);
  });

  it('find a short window after an ex-date', () => {
    const job = { ...SHORT_WINDOW, outputs: ['boundary'] };
    const [own, grid] = [value(simulated(job)), value(job)].map(({ boundary }) => boundary.next);
    expect(own.time).toBe(0.1);
    expect(grid.time).toBe(0.1);
    expect(Math.abs(own.level - grid.level)).toBeLessThan(own.error + grid.error);
  });

  it('warn that a window may have been missed where it lies beyond the paths', () => {
    const job = varied({ ...SHORT_WINDOW, outputs: ['boundary'] }, ({ market }) =>
      market.assets.forEach((asset) => (asset.spot = 45)),
    );
    const { boundary, warnings } = value(simulated(job));
    expect(boundary.next.time).toBeGreaterThan(0.1);
    expect(warnings.join()).toMatch(/may become optimal before the next boundary/);
  });
});

it('covers the small premium of a put on the maximum that it takes for exercised', () => {
  const { option } = drawTask(20261221, 'american-extreme', 3, []);
  const [found, wanted] = ['regression', 'obstacle'].map((method) => value({ ...option, method }));
  expect([found.exerciseNow, wanted.exerciseNow]).toEqual([true, false]);
  expect(wanted.price - found.price).toBeLessThan(found.errorEstimate);
});
