import { expect, test } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { jobOn } from '../obstacle/jobs.ts';
import { testContract } from '../front-fixing/contract.ts';
import { disagreements, randomBasket } from '../front-fixing/random-jobs.ts';

const method = 'front-fixed';

testContract(method);

test.each([
  [1, 20],
  [2, 5],
])('on %i lognormal assets, %i random jobs agree with the integral method', (size, count) => {
  for (let seed = 0; seed < count; seed++) {
    const job = randomBasket(seed, size);
    const reference = value({ ...job, method: 'integral' });
    expect(disagreements(value({ ...job, method }), reference), JSON.stringify(job)).toEqual([]);
  }
});

test('under local volatility, random jobs agree with the obstacle method', () => {
  for (let seed = 10; seed < 25; seed++) {
    const job = randomBasket(seed, 1, { skews: true });
    const reference = value({ ...job, method: 'obstacle' });
    expect(disagreements(value({ ...job, method }), reference, 2), JSON.stringify(job)).toEqual([]);
  }
});

test('a call on two assets with a smile and a skew agrees with the obstacle method', () => {
  const localVol = {
    times: [0, 1],
    spots: [60, 100, 160],
    values: [
      [1.5, 1, 1.1],
      [1.2, 1.1, 0.9],
    ],
  };
  const assets = [
    { yield: 0.08, localVol },
    { yield: 0.03, cev: { beta: 0.4, pivot: 100 } },
  ];
  const job = jobOn(assets, { right: 'call', strike: 190 }, { correlation: -0.2 });
  const [result, reference] = [method, 'obstacle'].map((name) => value({ ...job, method: name }));
  expect(Math.abs(result.price - reference.price)).toBeLessThan(result.errorEstimate + reference.errorEstimate);
});

test.each([
  ['jumps', [0.01, 0.08]],
  ['races ahead', [0.013, 0.0792]],
  ['races back', [0.08, 0.004]],
])('it follows a boundary that %s at a change in the rate', (_, values) => {
  const job = jobOn([{ spot: 85, yield: 0.0162, vol: 0.45 }], {}, { rate: { times: [0.4, 1], values } });
  const [result, reference] = [method, 'obstacle'].map((name) =>
    value({ ...job, method: name, outputs: ['boundary'] }),
  );
  expect(Math.abs(result.price - reference.price)).toBeLessThan(3 * result.errorEstimate + reference.errorEstimate);
  expect(result.boundary.level / reference.boundary.level).toBeCloseTo(1, 2);
});

test('an asset split into two or three perfectly correlated parts is the same asset', () => {
  for (const parts of [
    [0.3, 0.7],
    [0.2, 0.3, 0.5],
  ]) {
    const job = jobOn(
      parts.map(() => ({ vol: 0.25 })),
      { weights: parts },
      { correlation: 1 },
    );
    const { price, errorEstimate } = value({ ...job, method });
    expect(Math.abs(price - 7.97448234)).toBeLessThan(errorEstimate);
  }
});

test('it refuses when a steep skew drives the boundary to zero', () => {
  const job = jobOn([{ yield: 0.06, vol: 0.7, cev: { beta: 0, pivot: 100 } }], { strike: 70, expiry: 3 });
  expect(() => value({ ...job, method })).toThrow(expect.objectContaining({ code: 'not-converged' }));
});
