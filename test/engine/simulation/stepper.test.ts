import { describe, expect, it } from 'vitest';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { parseJob } from '../../../src-engine/job/parse.ts';
import { normalCdf } from '../../../src-engine/math/normal.ts';
import { Random } from '../../../src-engine/math/random.ts';
import { emptySample, estimate, observe } from '../../../src-engine/simulation/statistics.ts';
import { gridThrough, PathStepper } from '../../../src-engine/simulation/stepper.ts';

function modelOf(market) {
  const contract = { payoff: 'basket', right: 'put', strike: 1, weights: market.assets.map(() => 1), expiry: 1 };
  return buildProblem(parseJob({ contract, market })).model;
}

/** Checks that each entry of `measure` at the last time has the wanted mean, to four standard errors. */
function expectMeans(market, times, measure, wanted, paths = 60_000) {
  const model = modelOf(market);
  const stepper = new PathStepper(model, gridThrough(model, times));
  const random = new Random(1);
  const sample = emptySample(wanted.length);
  for (let path = 0; path < paths; path++) {
    const state = stepper.today();
    for (let step = 0; step < stepper.times.length - 1; step++) {
      stepper.step(step, state, random);
      stepper.payDividends(step + 1, state);
    }
    observe(sample, measure(state));
  }
  wanted.forEach((reference, i) => {
    const { mean, error } = estimate(
      sample,
      wanted.map((_, j) => Number(i === j)),
    );
    expect(Math.abs(mean - reference), `entry ${i} is ${mean}, wanted ${reference}`).toBeLessThan(4 * error + 1e-12);
  });
}

describe('the path stepper', () => {
  it('is exact in one step across changes of the curves', () => {
    const assets = [
      { spot: 1, vol: { times: [0.25, 1], values: [0.6, 0.1] }, yield: 0.02 },
      { spot: 1, vol: { times: [0.5, 1], values: [0.1, 0.4] } },
    ];
    const market = { rate: { times: [0.5, 1], values: [0.1, 0] }, assets, correlation: 0.8 };
    const covariance = 0.8 * (0.25 * 0.6 * 0.1 + 0.25 * 0.1 * 0.1 + 0.5 * 0.1 * 0.4);
    const wanted = [Math.exp(0.03), Math.exp(0.06 + 0.25 * 0.36 + 0.75 * 0.01), Math.exp(0.08 + covariance)];
    expectMeans(market, [1], ([a, b]) => [a, a * a, a * b], wanted);
  });

  it.each([0.6, -0.5, 1])('gives three assets the common correlation %d, singular or not', (correlation) => {
    const assets = [0, 1, 2].map(() => ({ spot: 1, vol: 0.3 }));
    const product = Math.exp(0.09 * correlation);
    expectMeans({ rate: 0, assets, correlation }, [1], ([a, b, c]) => [a * b, b * c, c * c], [
      product,
      product,
      Math.exp(0.09),
    ]);
  });

  it('takes cash dividends off the spot, not below zero', () => {
    const assets = [10, 500].map((amount) => ({ spot: 100, vol: 0.2, dividends: [{ time: 0.4, amount }] }));
    const forward = 100 * Math.exp(0.05) - 10 * Math.exp(0.03);
    expectMeans({ rate: 0.05, assets, correlation: 0 }, [1], ([a, b]) => [a, b], [forward, 0]);
  });

  it('refuses a grid that misses a dividend', () => {
    const model = modelOf({ rate: 0, assets: [{ spot: 100, vol: 0.2, dividends: [{ time: 0.4, amount: 1 }] }] });
    expect(() => new PathStepper(model, [0, 1])).toThrow(/0\.4/);
  });

  it('absorbs a normal asset at zero as the reflection principle says', () => {
    const assets = [{ spot: 100, vol: 0.8, cev: { beta: 0, pivot: 100 } }];
    expectMeans({ rate: 0, assets }, [1], ([spot]) => [Number(spot === 0), spot], [2 * normalCdf(-100 / 80), 100]);
  });

  it("keeps the forward and the variance's first two moments when the variance often touches zero", () => {
    const variance = { initial: 0.09, mean: 0.04, speed: 1, volOfVol: 1, correlation: [-0.7] };
    const kept = Math.exp(-1);
    const mean = 0.04 + 0.05 * kept;
    const spread = 0.09 * kept * (1 - kept) + 0.02 * (1 - kept) ** 2;
    const market = { rate: 0.05, assets: [{ spot: 100, vol: 1 }], variance };
    expectMeans(market, [0.5, 1], ([spot, v]) => [spot, v, v * v], [100 * Math.exp(0.05), mean, spread + mean * mean]);
  });
});
