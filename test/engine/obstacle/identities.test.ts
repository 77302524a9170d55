import { describe, expect, test } from 'vitest';
import { parseJob, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { blackScholes, heston, oneDividend, twoAssets } from './closed-forms.ts';
import { randomBasket } from '../front-fixing/random-jobs.ts';
import { jobOn } from './jobs.ts';

const withGreeks = (job) => value({ ...job, outputs: ['greeks'] });

function expectSamePrice(firstJob, secondJob) {
  const [first, second] = [value(firstJob), value(secondJob)];
  expect(Math.abs(first.price - second.price)).toBeLessThanOrEqual(3 * (first.errorEstimate + second.errorEstimate));
}

function expectPrice(job, reference) {
  const { price, errorEstimate } = value(job);
  expect(Math.abs(price - reference)).toBeLessThanOrEqual(3 * errorEstimate);
}

/** The first and second derivatives of `f` at zero. */
function differences(f, step) {
  const [down, middle, up] = [-step, 0, step].map(f);
  return [(up - down) / (2 * step), (up - 2 * middle + down) / step ** 2];
}

const expectWithin = (got, wanted, share) =>
  expect(Math.abs(got / wanted - 1), `${got}, ${wanted}`).toBeLessThan(share);

/** Too small to matter, but it takes the grid off its rotated axes. */
const CRUMB = [{ time: 0.4, amount: 1e-9 }];

describe('exercise and dividends', () => {
  test('put-call symmetry, with two boundaries', () => {
    const put = jobOn([{ spot: 80, yield: -0.05 }], { expiry: 3 }, { rate: -0.01 });
    expectSamePrice(put, jobOn([{ yield: -0.01 }], { right: 'call', strike: 80, expiry: 3 }, { rate: -0.05 }));
  });

  test('a Bermudan date on a dividend sees the spot after the drop', () => {
    const callOn = (exercise) => jobOn([{ dividends: [{ time: 0.5, amount: 10 }] }], { right: 'call', exercise });
    expectPrice(callOn([0.5]), oneDividend(callOn('european')));
    expectPrice(callOn([0.5 - 1e-9]), oneDividend(callOn('american')));
  });

  test('a Bermudan date today is exercised, with the Greeks of the payoff', () => {
    const result = withGreeks(jobOn([{ spot: 50 }], { exercise: [0, 0.5] }));
    expect(result).toMatchObject({
      price: 50,
      exerciseNow: true,
      delta: [-1],
      gamma: [[0]],
      theta: 0,
      vega: [0],
      rho: 0,
    });
  });

  test('a dividend larger than any spot leaves a put its strike, and zero absorbs', () => {
    const dividends = [0.25, 0.5].map((time) => ({ time, amount: 1000 }));
    expectPrice(jobOn([{ dividends }]), 100 * Math.exp(-0.05 * 0.25));
  });

  test('without volatility at first, a put waits for its forward', () => {
    const late = jobOn([{ vol: { times: [0.5, 1], values: [0, 0.3] } }]);
    const thenOn = jobOn([{ spot: 100 * Math.exp(0.025) }], { expiry: 0.5 });
    expect(value(late).price).toBeCloseTo(Math.exp(-0.025) * value(thenOn).price, 3);
  });

  test('a rough daily curve of volatility', () => {
    const times = Array.from({ length: 365 }, (_, day) => (day + 1) / 365);
    const job = jobOn([{ vol: { times, values: times.map((_, day) => (day % 7 < 5 ? 0.3 : 0)) } }], {
      exercise: 'european',
    });
    expectPrice(job, blackScholes(job));
  });
});

test('a local volatility that depends on time alone is a curve, however much it varies', () => {
  const values = [4, 0.3, 0.3, 1].map((skew) => [skew, skew]);
  const job = jobOn([{ vol: 0.2, localVol: { times: [0, 0.3, 0.7, 1], spots: [50, 200], values } }], {
    exercise: 'european',
  });
  const [{ skew }] = buildProblem(parseJob(job)).model.assets;
  const squares = Array.from({ length: 10_000 }, (_, k) => skew((k + 0.5) / 10_000, 100) ** 2);
  const vol = 0.2 * Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
  expectPrice(job, blackScholes(jobOn([{ vol }])));
});

describe('ridges', () => {
  test.each([0.6, -0.4])(
    'a max put is the same on the ratio axis and on the diagonal, at correlation %f',
    (correlation) => {
      const maxPut = (dividends) =>
        jobOn([{ dividends }, { spot: 104, vol: 0.2, yield: 0.03 }], { payoff: 'max', strike: 105 }, { correlation });
      expectSamePrice(maxPut([]), maxPut(CRUMB));
    },
  );

  test('a min call is a max put on the negated amounts', () => {
    const assets = [{ yield: 0.06 }, { spot: 55, vol: 0.2 }];
    const call = jobOn(assets, { payoff: 'min', right: 'call', weights: [1, 2], strike: 95 });
    expectSamePrice(call, jobOn(assets.toReversed(), { payoff: 'max', weights: [-2, -1], strike: -95 }));
  });

  test('a max put on the ridge and in the money is exercised', () => {
    const result = value(jobOn([{ spot: 80 }, { spot: 80 }], { payoff: 'max' }));
    expect(result).toMatchObject({ price: 20, exerciseNow: true });
  });
});

describe('degenerate axes', () => {
  test('an asset split in three at correlation 1 keeps its price and its gamma', () => {
    const whole = withGreeks(jobOn([{}]));
    const split = withGreeks({
      ...jobOn([{}, {}, {}], { weights: [0.5, 0.3, 0.2] }, { correlation: 1 }),
      accuracy: 'fast',
    });
    expect(Math.abs(split.price - whole.price)).toBeLessThan(3 * split.errorEstimate);
    expectWithin(split.gamma[0][1], 0.15 * whole.gamma[0][0], 0.02);
    expectWithin(split.vega[2], 0.2 * whole.vega[0], 0.02);
  });

  test('an asset with no volatility and no drift is part of the strike', () => {
    const alone = withGreeks(jobOn([{}]));
    const both = withGreeks(jobOn([{}, { spot: 50, vol: 0, yield: 0.05 }], { strike: 150 }));
    expect(both.price).toBeCloseTo(alone.price, 2);
    expectWithin(both.gamma[1][1], alone.gamma[0][0], 0.02);
  });

  test('a quiet asset that alone sets the payoff keeps its own sharp Greeks', () => {
    const quiet = { vol: 0.003, yield: 0.046 };
    const european = { exercise: 'european' };
    const alone = withGreeks(jobOn([quiet], european));
    const both = withGreeks(jobOn([{}, quiet], { ...european, payoff: 'max', weights: [-1, 1] }));
    expectWithin(both.delta[1], alone.delta[0], 0.01);
    expectWithin(both.gamma[1][1], alone.gamma[0][0], 0.02);
    expectWithin(both.vega[1], alone.vega[0], 0.02);
  });

  test('a variance that does not diffuse is a curve of volatility', () => {
    const variance = { initial: 0.01, mean: 0.16, speed: 20, volOfVol: 0, correlation: [-1] };
    const european = { exercise: 'european', expiry: 10 };
    const vol = Math.sqrt(0.16 - 0.15 / 200);
    expectPrice(jobOn([{ vol: 1 }], european, { variance }), blackScholes(jobOn([{ vol }], european)));
  });
});

describe('Greeks against closed forms', () => {
  test.each([[[]], [CRUMB]])('a best-of call, on rotated axes and on those of the assets', (dividends) => {
    const contract = { payoff: 'max', right: 'call', exercise: 'european' };
    const job = ({ spot = 0, vol = 0, rate = 0, correlation = 0, time = 0 }) =>
      jobOn(
        [
          { spot: 100 + spot, vol: 0.3 + vol, dividends },
          { spot: 95, vol: 0.2, yield: 0.02 },
        ],
        { ...contract, expiry: 1 - time },
        { rate: 0.05 + rate, correlation: 0.7 + correlation },
      );
    const by = (name, step) => differences((move) => twoAssets(job({ [name]: move })), step);
    const result = withGreeks(job({}));
    const [delta, gamma] = by('spot', 0.5);
    expectWithin(result.delta[0], delta, 1e-3);
    expectWithin(result.gamma[0][0], gamma, 5e-3);
    expectWithin(result.theta, by('time', 0.002)[0], 5e-3);
    expectWithin(result.vega[0], by('vol', 0.002)[0], 5e-3);
    expectWithin(result.rho, by('rate', 0.002)[0], 5e-3);
    expectWithin(result.correlationRisk[1][0], by('correlation', 0.002)[0], 1e-2);
  });

  test.each([0.8, 0.03])('Heston with a volatility of variance of %f', (volOfVol) => {
    const variance = { initial: 0.04, mean: 0.09, speed: 2, volOfVol, correlation: [-0.7] };
    const job = (spot, time) =>
      jobOn([{ spot: 100 + spot, vol: 1 }], { exercise: 'european', expiry: 1 - time }, { variance });
    const result = withGreeks(job(0, 0));
    expectWithin(result.gamma[0][0], differences((move) => heston(job(move, 0)), 0.5)[1], 5e-3);
    expectWithin(result.theta, differences((move) => heston(job(0, move)), 0.002)[0], 5e-3);
  });
});

test('a few cells from the boundary, where the price settles before gamma does, the Greeks match front-fixed', () => {
  const job = { ...randomBasket(7, 2, { skews: true }), outputs: ['greeks'] };
  const [grid, fixed] = ['obstacle', 'front-fixed'].map((method) => value({ ...job, method }));
  expect(grid.theta / fixed.theta).toBeCloseTo(1, 1);
  expect(grid.gamma[0][0] / fixed.gamma[0][0]).toBeCloseTo(1, 1);
});
