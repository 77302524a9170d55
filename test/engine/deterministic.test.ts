import { describe, expect, it } from 'vitest';
import { value } from '../../src-engine/index.ts';
import { Random } from '../../src-engine/math/random.ts';
import { exponentialRoots } from '../../src-engine/methods/deterministic/exponentials.ts';
import { checkCase, referenceCases } from './reference.ts';

const STEPS = 4000;

const valueAt = (curve, time) =>
  typeof curve === 'number' ? curve : (curve.values[curve.times.findIndex((end) => time < end)] ?? curve.values.at(-1));
const shifted = (curve, by) =>
  typeof curve === 'number' ? curve + by : { ...curve, values: curve.values.map((entry) => entry + by) };

/** Steps the spots forward and tries every step. All of a job's dates lie on the steps. */
function bruteForce({ contract, market }) {
  const { payoff, right, strike, weights, expiry, exercise } = contract;
  const step = expiry / STEPS;
  const stepOf = (time) => Math.round(time / step);
  let spots = market.assets.map(({ spot }) => spot);
  let [discount, best] = [1, 0];
  const tryExercise = () => {
    const amounts = spots.map((spot, i) => weights[i] * spot);
    const level = payoff === 'basket' ? amounts.reduce((a, b) => a + b) : Math[payoff](...amounts);
    best = Math.max(best, discount * (right === 'call' ? level - strike : strike - level));
  };
  for (let k = 0; k <= STEPS; k++) {
    if (exercise === 'american') tryExercise();
    spots = spots.map((spot, i) =>
      Math.max(spot - (market.assets[i].dividends.find(({ time }) => stepOf(time) === k)?.amount ?? 0), 0),
    );
    if (exercise === 'american' || k === STEPS || (Array.isArray(exercise) && exercise.map(stepOf).includes(k))) {
      tryExercise();
    }
    const middle = (k + 0.5) * step;
    const rate = valueAt(market.rate, middle);
    spots = spots.map((spot, i) => spot * Math.exp((rate - valueAt(market.assets[i].yield, middle)) * step));
    discount *= Math.exp(-rate * step);
  }
  return best;
}

function randomJob(seed) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const pick = (...options) => options[Math.floor(between(0, options.length))];
  const expiry = pick(1, 10, 20);
  const date = (eighths) => (expiry * eighths) / 8;
  const curve = () =>
    pick(between(-0.05, 0.2), { times: [date(3), date(5)], values: [between(0, 0.2), between(-0.05, 0.2)] });
  const assets = Array.from({ length: pick(1, 2, 3, 4) }, () => ({
    spot: between(50, 150),
    vol: 0,
    yield: curve(),
    dividends: pick([], [], [{ time: date(pick(1, 3, 4, 8)), amount: pick(2, 15, 200) }]),
  }));
  const contract = {
    payoff: pick('basket', 'min', 'max'),
    right: pick('put', 'call'),
    strike: pick(between(20, 250), between(20, 250), 0, -20),
    weights: assets.map((_, i) => (i === 0 ? 1 : pick(1, 0.8, 1.2, -0.5, 0))),
    expiry,
    exercise: pick('american', 'american', 'american', 'european', [date(pick(0, 1)), date(4)]),
  };
  return { contract, market: { rate: curve(), assets, correlation: 0 }, outputs: ['greeks'] };
}

const jobOf = (contract, rate, assets, outputs = ['greeks', 'boundary']) => ({
  contract: { payoff: 'basket', weights: assets.map(() => 1), expiry: 1, ...contract },
  market: { rate, assets: assets.map((asset) => ({ vol: 0, ...asset })), correlation: 0 },
  outputs,
});

function changed(job, change) {
  const copy = structuredClone(job);
  change(copy);
  return value(copy);
}

function age({ contract, market }, by) {
  const earlier = (time) => time - by;
  contract.expiry -= by;
  if (Array.isArray(contract.exercise)) contract.exercise = contract.exercise.map((time) => time && earlier(time));
  for (const curve of [market.rate, ...market.assets.map((asset) => asset.yield)]) {
    if (curve?.times) curve.times = curve.times.map(earlier);
  }
  for (const dividend of market.assets.flatMap((asset) => asset.dividends ?? [])) dividend.time -= by;
}

function expectGreeksMatchBumps(job) {
  const result = value(job);
  const step = 1e-5;
  const slope = (change, figure = ({ price }) => price) => {
    const [up, down] = [step, -step].map((by) => figure(changed(job, (copy) => change(copy, by))));
    return (up - down) / (2 * step);
  };
  const label = JSON.stringify(job);
  job.market.assets.forEach((_, i) => {
    const bump = (copy, by) => (copy.market.assets[i].spot += by);
    expect(result.delta[i], label).toBeCloseTo(slope(bump), 6);
    result.gamma[i].forEach((entry, j) =>
      expect(entry, label).toBeCloseTo(
        slope(bump, ({ delta }) => delta[j]),
        6,
      ),
    );
  });
  expect(result.rho, label).toBeCloseTo(
    slope(({ market }, by) => (market.rate = shifted(market.rate, by))),
    2,
  );
  expect(result.theta, label).toBeCloseTo(slope(age), 5);
  return result;
}

describe('with no volatility', () => {
  it.each(referenceCases('edges', /zero-vol|expiry-now/))('values $name', (entry) => {
    checkCase(entry);
  });

  it('finds the best exercise that a search along the path finds', () => {
    for (let seed = 0; seed < 200; seed++) {
      const job = randomJob(seed);
      const excess = value(job).price - bruteForce(job);
      // The search misses a smooth maximum by the square of its step, and a change of leader by the step itself.
      const miss = job.contract.payoff === 'basket' ? 1e-4 : 0.03;
      expect(excess, `seed ${seed}`).toBeGreaterThan(-1e-8);
      expect(excess, `seed ${seed}`).toBeLessThan(job.contract.exercise === 'american' ? miss : 1e-8);
    }
  });

  it('has the Greeks of its own price', () => {
    for (let seed = 0; seed < 120; seed++) expectGreeksMatchBumps(randomJob(seed));
  });

  it('waits for the spot to reach rK/q, which gives the price a gamma', () => {
    const job = jobOf({ right: 'call', strike: 100, expiry: 30 }, 0.1, [{ spot: 120, yield: 0.05 }]);
    const result = expectGreeksMatchBumps(job);
    // The perpetual call (F − K)(S/F)^(r/(r − q)), with F = 200.
    expect(result.price).toBeCloseTo(100 * 0.6 ** 2, 10);
    expect(result.gamma[0][0]).toBeCloseTo(200 / 200 ** 2, 10);
    expect(result.boundary.level).toBeCloseTo(200, 5);
  });

  it('exercises a call on the worse asset when the two cross', () => {
    const assets = [{ spot: 100 }, { spot: 150, yield: 0.2 }];
    const result = expectGreeksMatchBumps(jobOf({ payoff: 'min', right: 'call', strike: 80, expiry: 5 }, 0.05, assets));
    expect(result.price).toBeCloseTo(100 - 80 * 1.5 ** (-0.05 / 0.2), 10);
    expect(result.gamma[0][1]).not.toBe(0);
  });

  it('exercises a call just before a dividend at expiry, which a European suffers', () => {
    const assets = [{ spot: 110, dividends: [{ time: 1, amount: 5 }] }];
    const american = value(jobOf({ right: 'call', strike: 100 }, 0.05, assets, ['bounds', 'hedging']));
    const european = value(jobOf({ right: 'call', strike: 100, exercise: 'european' }, 0.05, assets, ['hedging']));
    expect(american.price).toBeCloseTo(110 - 100 * Math.exp(-0.05), 10);
    expect(european.price).toBeCloseTo(110 - 105 * Math.exp(-0.05), 10);
    expect(american.bounds).toEqual({ lower: american.price, upper: american.price, lowerError: 0, upperError: 0 });
    expect(american.hedging.earlyExercise).toMatchObject({ probability: 1, meanTime: 1 });
    expect(european.hedging.earlyExercise).toMatchObject({ probability: 0, meanTime: null });
  });

  it('says to exercise now exactly when waiting adds nothing', () => {
    for (let seed = 0; seed < 200; seed++) {
      const job = randomJob(seed);
      job.contract.exercise = 'american';
      const { price, exerciseNow } = value(job);
      const intrinsic = changed(job, ({ contract }) => (contract.expiry = 0)).price;
      expect(exerciseNow, `seed ${seed}`).toBe(intrinsic > 0 && price === intrinsic);
    }
  });

  it('holds when waiting costs nothing', () => {
    expect(value(jobOf({ right: 'put', strike: 100 }, 0, [{ spot: 90 }]))).toMatchObject({
      price: 10,
      exerciseNow: false,
      boundary: { level: null, trigger: null },
    });
  });

  it('treats a variance that stays at zero as no volatility', () => {
    const job = jobOf({ right: 'call', strike: 100 }, 0.05, [{ spot: 110, vol: 1 }]);
    job.market.variance = { initial: 0, mean: 0, speed: 1, volOfVol: 0.5, correlation: [0] };
    expect(value(job).price).toBeCloseTo(110 - 100 * Math.exp(-0.05), 10);
  });
});

describe('on the expiry day', () => {
  const expiring = (contract, spots) =>
    value(
      jobOf(
        { expiry: 0, ...contract },
        0.05,
        spots.map((spot) => ({ spot, vol: 0.3 })),
      ),
    );

  it('pays the intrinsic value, and the boundary is the strike', () => {
    const result = expiring({ right: 'put', strike: 100, weights: [0.5, 0.5] }, [80, 100]);
    expect(result).toMatchObject({ price: 10, exerciseNow: true, delta: [-0.5, -0.5], theta: 0, rho: 0, warnings: [] });
    expect(result.boundary).toMatchObject({ level: 100, dTime: null, gradient: [0], hessian: [[0]] });
    expect(result.boundary.trigger.move).toBeCloseTo(1 / 9, 8);
  });

  it('gives half the delta at the money, and says so', () => {
    const result = expiring({ right: 'call', strike: 100 }, [100]);
    expect(result).toMatchObject({ price: 0, exerciseNow: false, delta: [0.5], gamma: [[0]] });
    expect(result.warnings.join()).toMatch(/kink/);
  });

  it('counts a weight of zero in a minimum', () => {
    const result = expiring({ payoff: 'min', right: 'put', strike: 100, weights: [1, 0] }, [80, 90]);
    expect(result).toMatchObject({ price: 100, delta: [0, 0] });
  });
});

it('finds all the roots of a sum of exponentials, however close', () => {
  // (x − a)(x − b)(x − c) in x = e^(−s).
  const roots = [0.5, 0.501, 2];
  const [a, b, c] = roots.map((root) => Math.exp(-root));
  const terms = [-a * b * c, a * b + b * c + a * c, -(a + b + c), 1].map((coefficient, decay) => ({
    coefficient,
    decay,
  }));
  expect(exponentialRoots(terms, 3)).toEqual(roots.map((root) => expect.closeTo(root, 9)));
  expect(exponentialRoots(terms, 0.4)).toEqual([]);
});
