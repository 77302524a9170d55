/** What both of the paper's methods must do, as tests that each method's file runs under its own name. */
import { expect, test } from 'vitest';
import { applicableMethods, finish, parseJob, prepare, runPart, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { methodFor } from '../../../src-engine/valuation/choose.ts';
import { jobOn } from '../obstacle/jobs.ts';
import { referenceJob } from '../reference.ts';
import { disagreements } from './random-jobs.ts';

const TWO_MIXED = { ...referenceJob('core', 'two-mixed'), outputs: ['boundary'] };

const states = {};

/** Each method solves the job once for all the tests. */
function explorer(name, anchors) {
  const problem = buildProblem(parseJob(TWO_MIXED));
  const method = methodFor(problem, name);
  states[name] ??= method.prepare(problem, () => undefined);
  return method.explore(problem, states[name], anchors);
}

export function objectionTo(job, name) {
  return applicableMethods(parseJob(job)).find(({ method }) => method === name).objection;
}

export function testContract(method) {
  test('the value meets the payoff smoothly, with the gamma that the equation asks for', () => {
    const { region, at } = explorer(method);
    const { level } = region.boundaryGreeks(0, [90, 110]);
    const onRay = (factor) => [90, 110].map((spot) => (spot * level * factor) / 98);
    const spots = onRay(1 + 1e-4);
    const { price, delta, gamma } = at(spots);
    expect(price).toBeCloseTo(100 - level * (1 + 1e-4), 4);
    expect(delta[0]).toBeCloseTo(-0.6, 3);
    expect(delta[1]).toBeCloseTo(-0.4, 3);
    const [a, b] = [0.45 * spots[0], 0.2 * spots[1]];
    const diffusion = (a * a * gamma[0][0] + 2 * 0.3 * a * b * gamma[0][1] + b * b * gamma[1][1]) / 2;
    expect(diffusion / (5 - 0.01 * 0.6 * spots[0] - 0.03 * 0.4 * spots[1])).toBeCloseTo(1, 1.7);
    expect(region.signedDistance(0, onRay(0.99))).toBeCloseTo(-0.01, 3);
    expect(at(onRay(0.99))).toEqual({
      price: expect.closeTo(100 - 0.99 * level, 9),
      delta: [-0.6, -0.4],
      gamma: [
        [0, 0],
        [0, 0],
      ],
      errorEstimate: 0,
    });
  });

  test('it answers for distant mixes only once it has looked at them', () => {
    const anchors = [
      [150, 15],
      [15, 200],
    ];
    const near = explorer(method);
    expect(near.at(anchors[0])).toBeNull();
    expect(near.region.signedDistance(0, anchors[0])).toBeNaN();
    const [own, other] = [method, 'integral'].map((name) => explorer(name, anchors));
    for (const spots of anchors) {
      const [figures, reference] = [own.at(spots), other.at(spots)];
      expect(figures.errorEstimate).toBeLessThan(0.02);
      expect(Math.abs(figures.price - reference.price)).toBeLessThan(
        3 * figures.errorEstimate + 2 * reference.errorEstimate,
      );
      for (const time of [0, 0.4, 0.9]) {
        expect(own.region.uncertainty(time, spots)).toBeLessThan(0.005);
        expect(own.region.signedDistance(time, spots)).toBeCloseTo(other.region.signedDistance(time, spots), 2.4);
      }
    }
  });

  test('it follows curves', () => {
    const curve = (...values) => ({ times: [0.1, 0.25, 0.5, 1], values });
    const asset = { yield: curve(0.01, 0.015, 0.01, 0.02), vol: curve(0.32, 0.27, 0.25, 0.24) };
    const job = { ...jobOn([asset], {}, { rate: curve(0.05, 0.046, 0.04, 0.035) }), outputs: ['greeks', 'boundary'] };
    expect(disagreements(value({ ...job, method }), value({ ...job, method: 'integral', accuracy: 'high' }))).toEqual(
      [],
    );
  });

  test.each([
    ['European exercise', { exercise: 'european' }, {}],
    ['a put at a rate of zero', {}, { rate: 0 }],
  ])('%s has no boundary, and the European value', (_, contract, market) => {
    const job = {
      ...jobOn([{ yield: 0.02 }, { vol: 0.2 }], { strike: 210, ...contract }, market),
      outputs: ['boundary'],
    };
    const result = value({ ...job, method });
    const reference = value({ ...job, method: 'integral', accuracy: 'high' });
    expect(Math.abs(result.price - reference.price)).toBeLessThan(3 * result.errorEstimate + reference.errorEstimate);
    expect(result.boundary.level).toBeNull();
  });

  test('its state and parts are plain data, in any order', () => {
    const job = parseJob({ ...referenceJob('core', 'one-put'), method });
    const prepared = structuredClone(prepare(job));
    const parts = [1, 0].map((index) => runPart(job, prepared, index)).reverse();
    expect(prepared.partCount).toBe(2);
    expect(finish(job, prepared, parts)).toEqual(value(job));
  });

  test('each accuracy meets its target, by the true error', () => {
    for (const [accuracy, target] of Object.entries({ fast: 1e-2, standard: 1e-3, high: 1e-4 })) {
      const { price, errorEstimate, warnings } = value({
        ...referenceJob('core', 'one-put'),
        outputs: [],
        method,
        accuracy,
      });
      expect(errorEstimate).toBeLessThanOrEqual(target);
      expect(Math.abs(price - 7.97448234)).toBeLessThanOrEqual(errorEstimate);
      expect(warnings).toEqual([]);
    }
  });

  test.each([
    ['needs a linear payoff, and this is a min', jobOn([{}, {}], { payoff: 'min' })],
    ['needs positive weights, and one here is -1', jobOn([{}, {}], { weights: [1, -1] })],
    ['needs a positive strike, and this is 0', jobOn([{}], { strike: 0 })],
    ['assets, and this has 4', jobOn([{}, {}, {}, {}])],
    ['Bermudan', jobOn([{}], { exercise: [0.5] })],
    ['cash dividends', jobOn([{ dividends: [{ time: 0.5, amount: 1 }] }])],
    [
      'stochastic variance',
      jobOn([{}], {}, { variance: { initial: 1, mean: 1, speed: 1, volOfVol: 0.5, correlation: [0] } }),
    ],
    ['volatility at all times', jobOn([{ vol: { times: [0.5, 1], values: [0.2, 0] } }])],
    ['one exercise boundary', jobOn([{ yield: -0.03 }], {}, { rate: -0.01 })],
  ])('it objects: %s', (reason, job) => {
    expect(objectionTo(job, method)).toContain(reason);
    expect(() => value({ ...job, method })).toThrow(reason);
  });
}
