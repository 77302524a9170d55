import { describe, expect, it } from 'vitest';
import { finish, parseJob, prepare, revalue, value, view } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { normalCdf, normalDensity } from '../../../src-engine/math/normal.ts';
import { solveSingle } from '../../../src-engine/methods/integral/single/index.ts';
import { dice } from '../random-jobs.ts';
import { referencePut } from './single-reference.ts';

const TOLERANCES = { fast: 1e-4, standard: 1e-5, high: 1e-9 };
/** The reference's own error, as a fraction of the notional. */
const REFERENCE_ERROR = 4e-10;
const ALL = ['greeks', 'boundary'];

function jobOf(terms, settings = {}) {
  const { right = 'put', spot = 100, rate = 0.05, payout = 0.02, vol = 0.25, expiry = 1, ...contract } = terms;
  return {
    contract: { payoff: 'basket', right, strike: 100, weights: [1], expiry, ...contract },
    market: { rate, assets: [{ spot, yield: payout, vol }] },
    ...settings,
  };
}

const isTaken = (job) => solveSingle(buildProblem(parseJob(job))) !== null;

function expectNear(got, wanted, share, label) {
  expect(Math.abs(got - wanted), `${label} is ${got}, wanted ${wanted}`).toBeLessThanOrEqual(share * Math.abs(wanted));
}

describe('against the plain iteration', () => {
  /** A put, or the call that mirrors it, at a spot near the money or just outside the exercise region. */
  function drawn(seed) {
    const { between, logBetween } = dice(seed);
    const rate = seed % 11 === 0 ? 0 : logBetween(5e-4, 0.25);
    const payouts = [
      rate,
      0,
      rate * between(0.97, 1.03),
      -logBetween(1e-3, 0.05),
      logBetween(5e-4, 0.25),
      between(0, 0.1),
    ];
    const expiry = seed % 7 === 0 ? 30 : logBetween(1 / 365, 10);
    const put = { rate, payout: payouts[rate === 0 ? 3 : seed % 6], vol: logBetween(0.02, 2), expiry };
    const { level, price } = referencePut(put);
    const deviation = Math.min(put.vol * Math.sqrt(expiry), 1);
    const ratio =
      between(0, 1) < 0.3 ? level * (1 + logBetween(1e-5, 0.2) * deviation) : Math.exp(between(-1.5, 1.5) * deviation);
    if (between(0, 1) < 0.5)
      return { terms: { ...put, spot: 100 * ratio }, price: 100 * price(ratio), level: 100 * level };
    const terms = { ...put, right: 'call', rate: put.payout, payout: rate, spot: 100 / ratio };
    return { terms, price: terms.spot * price(ratio), level: 100 / level };
  }

  it('meets every tolerance, within its estimate, and takes nearly every job', () => {
    const seeds = Array.from({ length: 120 }, (_, seed) => seed + 1);
    const taken = { fast: 0, standard: 0, high: 0 };
    for (const { terms, price, level } of seeds.map(drawn)) {
      const notional = Math.max(terms.spot, 100);
      for (const [accuracy, tolerance] of Object.entries(TOLERANCES)) {
        const job = jobOf(terms, { accuracy });
        if (!isTaken(job)) continue;
        taken[accuracy]++;
        const result = value(job);
        const [error, label] = [Math.abs(result.price - price), JSON.stringify(job)];
        expect(error, label).toBeLessThanOrEqual(tolerance * notional);
        expect(error, label).toBeLessThanOrEqual(2 * result.errorEstimate + REFERENCE_ERROR * notional);
      }
      if (level < 0.1 || level > 1e5) continue;
      expectNear(value(jobOf(terms, { outputs: ALL })).boundary.level, level, 2e-5, JSON.stringify(terms));
    }
    expect([taken.fast, taken.standard]).toEqual([seeds.length, seeds.length]);
    expect(taken.high).toBeGreaterThan(0.95 * seeds.length);
  });

  it("has the slope of the boundary's level", () => {
    const put = { rate: 0.06, payout: 0.01, vol: 0.3 };
    const [sooner, later] = [0.99, 1.01].map((expiry) => 100 * referencePut({ ...put, expiry }).level);
    expectNear(value(jobOf(put, { outputs: ALL })).boundary.dTime, (sooner - later) / 0.02, 1e-3, 'dTime');
  });
});

describe('closed forms', () => {
  it.each([
    ['a European call', { exercise: 'european', payout: 0.04 }],
    ['an American call without a yield', { payout: 0 }],
  ])('gives Black and Scholes for %s', (_, terms) => {
    const [spot, rate, vol, expiry] = [93, 0.05, 0.25, 2];
    const deviation = vol * Math.sqrt(expiry);
    const upper = (Math.log(spot / 100) + (rate - terms.payout) * expiry) / deviation + deviation / 2;
    const [held, paid] = [
      Math.exp(-terms.payout * expiry),
      100 * Math.exp(-rate * expiry) * normalCdf(upper - deviation),
    ];
    const result = value(jobOf({ ...terms, right: 'call', spot, rate, vol, expiry }, { outputs: ALL }));
    expectNear(result.price, spot * held * normalCdf(upper) - paid, 1e-13, 'price');
    expectNear(result.delta[0], held * normalCdf(upper), 1e-13, 'delta');
    expectNear(result.gamma[0][0], (held * normalDensity(upper)) / (spot * deviation), 1e-13, 'gamma');
    expectNear(result.vega[0], spot * held * normalDensity(upper) * Math.sqrt(expiry), 1e-13, 'vega');
    expectNear(result.rho, expiry * paid, 1e-13, 'rho');
    expect(result.boundary.level).toBeNull();
  });

  it.each([0.002, 0.02, 0.2])('reaches the perpetual put at a volatility of %f', (vol) => {
    const power = (2 * 0.2) / vol ** 2;
    const level = (100 * power) / (1 + power);
    const spot = level * (1 + 1 / power);
    const job = jobOf({ spot, rate: 0.2, payout: 0, vol, expiry: 60 }, { outputs: ALL });
    const result = value(job);
    expect(isTaken(job)).toBe(true);
    expectNear(result.price, (100 - level) * (spot / level) ** -power, 1e-4, 'price');
    expectNear(100 - result.boundary.level, 100 - level, 1e-4, "the boundary's depth");
  });
});

const TIMES = [1, 2, 3, 4, 6, 9, 12, 15, 18, 21, 24, 30].map((months) => months / 12);
const curve = (at) => ({ times: TIMES, values: TIMES.map((_, k) => at(k)) });
const CURVES = {
  expiry: 2.5,
  rate: curve((k) => 0.05 - 0.001 * k + 0.002 * Math.sin(3 * k)),
  payout: curve((k) => 0.03 + 0.004 * Math.cos(2 * k)),
  vol: curve((k) => (k === 2 ? 0.45 : 0.3 - 0.005 * k)),
};

describe('curves', () => {
  it.each(['put', 'call'])('that only change the clock leave a %s as it is', (right) => {
    const speed = curve((k) => 1 + 0.6 * Math.sin(2 * k));
    const clock = TIMES.reduce((sum, time, k) => sum + speed.values[k] * (time - (TIMES[k - 1] ?? 0)), 0);
    const scaled = (at) => curve((k) => at(speed.values[k]));
    const terms = {
      rate: scaled((s) => 0.05 * s),
      payout: scaled((s) => 0.04 * s),
      vol: scaled((s) => 0.3 * Math.sqrt(s)),
    };
    const flat = value(jobOf({ right, rate: 0.05, payout: 0.04, vol: 0.3, expiry: clock }, { accuracy: 'high' }));
    for (const [accuracy, tolerance] of Object.entries(TOLERANCES)) {
      const job = jobOf({ ...terms, right, expiry: 2.5 }, { accuracy });
      expect(isTaken(job)).toBe(true);
      expect(Math.abs(value(job).price - flat.price)).toBeLessThanOrEqual(100 * tolerance);
    }
  });

  it.each([
    ['a put', CURVES],
    ['a call', { ...CURVES, right: 'call', spot: 115 }],
    ['a put whose boundary jumps', { rate: { times: [0.5, 1], values: [0.02, 0.08] }, payout: 0.04, spot: 80 }],
  ])('agree with the grid on %s', (_, terms) => {
    const job = jobOf(terms, { outputs: ['boundary'] });
    const [own, grid] = [value(job), value({ ...job, method: 'obstacle' })];
    expect(isTaken(job)).toBe(true);
    expect(Math.abs(own.price - grid.price)).toBeLessThanOrEqual(1e-3);
    expectNear(own.boundary.level, grid.boundary.level, 2e-3, 'level');
  });

  it('treat two roundings of one date as one knot', () => {
    const at = (time) =>
      jobOf({ rate: { times: [0.3, 1], values: [0.04, 0.05] }, vol: { times: [time, 1], values: [0.3, 0.2] } });
    expect(isTaken(at(0.1 + 0.2))).toBe(true);
    expect(value(at(0.1 + 0.2)).price).toBe(value(at(0.3)).price);
  });
});

describe('the Greeks match revaluation', () => {
  const moved = (input, by) => (input.values ? { ...input, values: input.values.map((own) => own + by) } : input + by);
  const aged = (input, by) => (input.times ? { ...input, times: input.times.map((time) => time - by) } : input);

  it.each([
    ['a put', {}],
    ['a call', { right: 'call', payout: 0.07, spot: 110 }],
    ['a put with the yield at the rate', { payout: 0.05, spot: 80, expiry: 0.25 }],
    ['a put next to its boundary', { payout: 0, spot: 75.2 }],
    ['a call under a negative rate', { right: 'call', rate: -0.01, payout: 0 }],
    ['a put on a short position', { weights: [-2], strike: -190, payout: 0.06 }],
    ['a put with curves', CURVES],
  ])('for %s', (_, own) => {
    const terms = { spot: 100, rate: 0.05, payout: 0.02, vol: 0.25, expiry: 1, ...own };
    const price = (change) => value(jobOf({ ...terms, ...change }, { accuracy: 'high' })).price;
    const slope = (change, step) => (price(change(step)) - price(change(-step))) / (2 * step);
    const bump = (key) => (by) => ({ [key]: moved(terms[key], by) });
    const age = (by) => ({
      expiry: terms.expiry - by,
      ...Object.fromEntries(['rate', 'payout', 'vol'].map((key) => [key, aged(terms[key], by)])),
    });
    const result = value(jobOf(terms, { outputs: ['greeks'] }));
    const bend = price(bump('spot')(0.1)) - 2 * price({}) + price(bump('spot')(-0.1));
    expectNear(result.delta[0], slope(bump('spot'), 0.05), 1e-5, 'delta');
    expectNear(result.gamma[0][0], bend / 0.01, 1e-3, 'gamma');
    expectNear(result.theta, slope(age, 1e-3), 1e-3, 'theta');
    expectNear(result.vega[0], slope(bump('vol'), 1e-4), 1e-3, 'vega');
    expectNear(result.rho, slope(bump('rate'), 1e-4), 1e-3, 'rho');
  });

  it('and gamma jumps to the carry at the boundary', () => {
    const { level } = value(jobOf({}, { outputs: ALL })).boundary;
    const [inside, outside] = [1 - 1e-9, 1 + 1e-9].map((factor) =>
      value(jobOf({ spot: level * factor }, { outputs: ALL })),
    );
    expect(inside).toMatchObject({ exerciseNow: true, delta: [-1], gamma: [[0]], vega: [0] });
    expect(outside.exerciseNow).toBe(false);
    expectNear(outside.delta[0], -1, 1e-5, 'delta');
    expectNear(0.5 * (0.25 * level) ** 2 * outside.gamma[0][0], 5 - 0.02 * level, 1e-3, 'the carry');
  });
});

describe('a solve', () => {
  const job = parseJob(jobOf(CURVES, { outputs: ALL }));

  it('is plain data, and owes nothing to what was solved in between', () => {
    const prepared = structuredClone(prepare(job));
    const profile = () => view(job, prepared, { kind: 'profile', asset: 0 });
    const [result, before] = [value(job), profile()];
    value(jobOf({ right: 'call', payout: 0.1 }, { accuracy: 'high', outputs: ALL }));
    expect(profile()).toEqual(before);
    expect(finish(job, prepared, [])).toEqual(result);
  });

  it('serves other spots', () => {
    const spots = [40, 62, 75, 100, 140, 250];
    const prices = revalue(
      job,
      spots.map((spot) => [spot]),
    );
    spots.forEach((spot, k) => {
      const fresh = value(jobOf({ ...CURVES, spot }, { outputs: ALL }));
      expect(Math.abs(prices[k].price - fresh.price), `at ${spot}`).toBeLessThanOrEqual(1e-3);
    });
  });

  it('draws the boundary that the same option has when it is older', () => {
    const flat = parseJob(jobOf({}, { outputs: ALL }));
    const { points } = view(flat, prepare(flat), { kind: 'time' });
    const drawn = points.filter(({ time }) => time < 0.95);
    expect(drawn.length).toBeGreaterThan(10);
    for (const { time, bands, dTime } of drawn) {
      const { boundary } = value(jobOf({ expiry: 1 - time }, { outputs: ALL }));
      expect(bands[0].to.reliable).toBe(true);
      expectNear(bands[0].to.level, boundary.level, 1e-4, `the level at ${time}`);
      expectNear(dTime, boundary.dTime, 1e-2, `dTime at ${time}`);
    }
  });

  it('records iterations that converge at each resolution', () => {
    const { sweeps } = value(jobOf({}, { outputs: ALL })).boundary;
    const levels = Object.values(Object.groupBy(sweeps, ({ refinement }) => refinement));
    expect(levels.length).toBeGreaterThan(1);
    for (const level of levels) expect(level.at(-1).change).toBeLessThanOrEqual(level[0].change);
    expect(sweeps.at(-1).change).toBeLessThan(sweeps[0].change / 100);
  });
});

describe('the general solver', () => {
  it.each([
    ['exercise pays only later', { rate: { times: [0.5, 1], values: [0, 0.05] } }],
    ['there is no volatility for a while', { vol: { times: [0.5, 1], values: [0.3, 0] } }],
  ])('takes over when %s', (_, terms) => {
    const job = jobOf(terms);
    expect(isTaken(job)).toBe(false);
    expect(Math.abs(value(job).price - value({ ...job, method: 'obstacle' }).price)).toBeLessThanOrEqual(2e-3);
  });

  it('adds bounds, and leaves the figures as they are', () => {
    const job = jobOf({}, { accuracy: 'fast', outputs: ALL });
    const { bounds, ...figures } = value({ ...job, outputs: [...ALL, 'bounds'] });
    expect(figures).toEqual(value(job));
    expect(bounds.lower - 4 * bounds.lowerError).toBeLessThanOrEqual(figures.price);
    expect(bounds.upper + 4 * bounds.upperError).toBeGreaterThanOrEqual(figures.price);
  });
});
