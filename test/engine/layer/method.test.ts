import { expect, test } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { objectionTo, testContract } from '../front-fixing/contract.ts';
import { disagreements, randomBasket } from '../front-fixing/random-jobs.ts';
import { jobOn } from '../obstacle/jobs.ts';
import { checkCase, referenceCases, referenceJob } from '../reference.ts';

const method = 'layer';

testContract(method);

test.each(referenceCases('core', /^(one-put|two-equal|two-mixed|two-one-yield-above-rate)$/))(
  '$name: the price, the Greeks and the boundary',
  (entry) => {
    checkCase(entry, { method });
  },
);

test.each(['one-put', 'two-mixed'])('%s: the three boundary methods agree on F to 0.2%', (name) => {
  const job = { ...referenceJob('core', name), outputs: ['boundary'] };
  const levels = ['integral', 'front-fixed', method].map((own) => value({ ...job, method: own }).boundary.level);
  expect(Math.max(...levels) / Math.min(...levels)).toBeLessThan(1.002);
});

test.each([1 / 365, 1, 10])('at an expiry of %f years, each refinement contracts in a few iterations', (expiry) => {
  const { sweeps } = value({ ...jobOn([{}], { expiry }), method, outputs: ['boundary'] }).boundary;
  const byRefinement = Object.values(Object.groupBy(sweeps, ({ refinement }) => refinement));
  expect(byRefinement).toHaveLength(3);
  for (const own of byRefinement) {
    expect(own.length).toBeLessThanOrEqual(12);
    expect(own.at(-1).change).toBeLessThan(own[0].change / 30);
  }
});

test.each([
  [1, 0, 25],
  [2, 2, 4],
])('on %i assets, random jobs %i to %i agree with the integral method', (size, first, last) => {
  for (let seed = first; seed <= last; seed++) {
    const job = randomBasket(seed, size, { rights: ['put'], curves: false });
    const reference = value({ ...job, method: 'integral' });
    expect(disagreements(value({ ...job, method }), reference), JSON.stringify(job)).toEqual([]);
  }
});

test('at fast, a slope in time that the levels disagree on is not passed off as good', () => {
  const job = { ...randomBasket(64, 2, { rights: ['put'], curves: false }), outputs: ['boundary'] };
  const { dTime, notes } = value({ ...job, method, accuracy: 'fast' }).boundary;
  expect(dTime).toBeNull();
  expect(notes).toEqual([expect.stringContaining('time derivative')]);
});

test.each([
  ['puts only', jobOn([{ yield: 0.03 }], { right: 'call' })],
  ['more than 2 assets', jobOn([{}, {}, {}])],
  ['local volatility', jobOn([{ cev: { beta: 0.5, pivot: 100 } }])],
  ['needs a transition density', jobOn([{}, { vol: 0.2 }], {}, { correlation: 1 })],
  ['needs a transition density', jobOn([{}, { vol: 0 }])],
])('it also objects: %s', (reason, job) => {
  expect(objectionTo(job, method)).toContain(reason);
});

test('it refuses curves that make the boundary jump, and says when', () => {
  const job = jobOn([{ yield: 0.05 }], {}, { rate: { times: [0.4, 1], values: [0.01, 0.08] } });
  expect(() => value({ ...job, method })).toThrow('jump at time 0.4');
});
