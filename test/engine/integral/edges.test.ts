import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { everydayJob, gap, largest, varied } from '../random-jobs.ts';
import { referenceJob } from '../reference.ts';

const base = { ...referenceJob('core', 'two-mixed'), method: 'integral', outputs: [] };
const withContract = (terms) => varied(base, ({ contract }) => Object.assign(contract, terms));

describe('agrees with the grid', () => {
  const curve = (first, second) => ({ times: [0.4, 1], values: [first, second] });
  it.each([
    ['at correlation 1 with unequal volatilities', ({ market }) => (market.correlation = 1)],
    ['when one asset has no volatility', ({ market }) => (market.assets[1].vol = 0)],
    [
      'for a call where one asset has no yield',
      ({ contract, market }) => ((contract.right = 'call'), (market.assets[0].yield = 0)),
    ],
    ['for a call under a negative rate', ({ contract, market }) => ((contract.right = 'call'), (market.rate = -0.02))],
    ['when the rate starts at zero', ({ market }) => (market.rate = curve(0, 0.06))],
    ['when the rate falls below the yields', ({ market }) => (market.rate = curve(0.06, 0.01))],
    ['when the rate starts negative', ({ market }) => (market.rate = curve(-0.01, 0.05))],
    ['at tiny volatilities', ({ market }) => market.assets.forEach((asset) => (asset.vol /= 100))],
    ['an hour before expiry', ({ contract }) => Object.assign(contract, { expiry: 1e-4, strike: 98 })],
  ])('%s', (_, change) => {
    const job = varied(base, change);
    const [own, grid] = [value(job), value({ ...job, method: 'obstacle' })];
    expect(own.errorEstimate).toBeLessThan(1.1e-3);
    expect(Math.abs(own.price - grid.price)).toBeLessThan(own.errorEstimate + 3 * grid.errorEstimate);
  });
});

describe('payoffs without a kink', () => {
  it('takes a basket with yields at once when it costs nothing', () => {
    const result = value({ ...withContract({ right: 'call', strike: 0 }), outputs: ['greeks'] });
    expect(result).toMatchObject({ price: 98, exerciseNow: true, delta: [0.6, 0.4], theta: 0 });
  });

  it('values a put that can never pay at nothing', () => {
    expect(value(withContract({ strike: -5 }))).toMatchObject({ price: 0, exerciseNow: false });
  });

  it('values an exchange of two assets in lockstep as a forward', () => {
    const job = varied(withContract({ strike: 0, weights: [1, -1] }), ({ market }) => {
      market.correlation = 1;
      market.assets = [
        { spot: 100, yield: 0.06, vol: 0.3 },
        { spot: 101, yield: 0.01, vol: 0.3 },
      ];
    });
    expect(value(job).price).toBeCloseTo(101 * Math.exp(-0.01) - 100 * Math.exp(-0.06), 5);
  });
});

describe('refusals', () => {
  it('names the reason when there may be two boundaries', () => {
    const job = varied(base, ({ market }) => ((market.rate = -0.005), (market.assets[0].yield = -0.05)));
    expect(() => value(job)).toThrow(/single exercise boundary/);
    expect(value({ ...job, method: 'auto' }).methodReason).toMatch(/single exercise boundary/);
  });

  it('gives no price that it cannot settle, and auto then takes the grid', () => {
    const job = varied(base, ({ market }) => (market.correlation = -1));
    const grid = value({ ...job, method: 'obstacle' });
    const chosen = value({ ...job, method: 'auto' });
    expect(Math.abs(chosen.price - grid.price)).toBeLessThanOrEqual(chosen.errorEstimate + 3 * grid.errorEstimate);
  });
});

describe('accuracy levels', () => {
  it.each([1, 2, 3, 5])('are each within their own estimate of the next, for %i assets', (size) => {
    const job = everydayJob(11, size);
    const [fast, standard, high] = ['fast', 'standard', 'high'].map((accuracy) => value({ ...job, accuracy }));
    expect(Math.abs(fast.price - high.price)).toBeLessThan(fast.errorEstimate + high.errorEstimate);
    expect(Math.abs(standard.price - high.price)).toBeLessThan(standard.errorEstimate + high.errorEstimate);
    expect(high.errorEstimate).toBeLessThan([1.5e-7, 1.5e-4, 1.5e-4, 0, 7.5e-4][size - 1]);
  });
});

describe('the boundary of many assets', () => {
  it('has the derivatives of the same basket held as two', () => {
    const two = value({ ...base, outputs: ['boundary'] }).boundary;
    const halves = varied(base, ({ contract, market }) => {
      contract.weights = [0.3, 0.2, 0.3, 0.2];
      market.assets = [...market.assets, ...market.assets];
      market.correlation = [0, 1, 0, 1].map((i) => [0, 1, 0, 1].map((j) => (i === j ? 1 : 0.3)));
    });
    const four = value({ ...halves, outputs: ['boundary'] }).boundary;
    const [[slope], [[curvature]]] = [two.gradient, two.hessian];
    expect(four.level / two.level).toBeCloseTo(1, 3.5);
    expect(gap(four.gradient, [slope, 0, slope])).toBeLessThan(0.02 * slope);
    expect(
      gap(four.hessian, [
        [curvature, 0, curvature],
        [0, 0, 0],
        [curvature, 0, curvature],
      ]),
    ).toBeLessThan(0.25 * largest(two.hessian));
  });

  it('records iterations whose changes shrink', () => {
    const { sweeps } = value({ ...base, outputs: ['boundary'] }).boundary;
    expect(sweeps.at(-1).change).toBeLessThan(1e-3 * sweeps[0].change);
  });
});
