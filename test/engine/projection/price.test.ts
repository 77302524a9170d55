/** Prices and Greeks against methods that share no solver with this one, and against identities. */
import { describe, expect, it } from 'vitest';
import { revalue, value } from '../../../src-engine/index.ts';
import { Curve } from '../../../src-engine/models/curve.ts';
import { dice } from '../random-jobs.ts';
import { realJob as benchJob } from '../../bench/real-jobs.ts';
import { atSpots, gap, largest, realJob, spotsOf, withAssets } from './jobs.ts';

const KINDS = ['put', 'call', 'spread'];
const withContract = (job, terms) => ({ ...job, contract: { ...job.contract, ...terms } });
const greeksOf = (job, method = 'projection', accuracy = 'standard') =>
  value({ ...job, method, accuracy, outputs: ['greeks'] });

function expectSamePrice(found, wanted, tolerance) {
  const error = Math.abs(found.price - wanted.price);
  expect(error).toBeLessThan(tolerance + wanted.errorEstimate);
  expect(error).toBeLessThan(2 * found.errorEstimate + wanted.errorEstimate);
}

function expectSameGreeks(found, wanted) {
  const targets = { delta: 0.01, gamma: 0.05, vega: 0.02, rho: 0.02, theta: 0.05 };
  for (const [greek, target] of Object.entries(targets))
    expect(gap(found[greek], wanted[greek]), greek).toBeLessThan(target);
}

describe('against the obstacle method', () => {
  it.each(Array.from({ length: 12 }, (_, index) => index))('one name, job %i', (index) => {
    const job = realJob(1, index, KINDS[index % 2]);
    const [found, wanted] = [greeksOf(job), greeksOf(job, 'obstacle', 'high')];
    expectSamePrice(found, wanted, 0.001);
    expectSameGreeks(found, wanted);
    expect(found.warnings).toEqual([]);
  });

  it.each([
    ['put', [0.1, 0.2, 0.28]],
    ['call', 'european'],
    ['spread', 'american'],
  ])('two names, %s, exercise %s', (kind, exercise) => {
    const job = withContract(realJob(2, 1, kind), { exercise });
    expectSamePrice(value({ ...job, method: 'projection' }), value({ ...job, method: 'obstacle' }), 0.001);
  });

  it('a share that large dividends take half of', () => {
    const dividends = [0.06, 0.13, 0.16].map((time) => ({ time, amount: 16 }));
    const job = {
      contract: { payoff: 'basket', right: 'put', strike: 90, weights: [1], expiry: 0.17 },
      market: { rate: 0.01, assets: [{ spot: 100, vol: 0.55, dividends }] },
    };
    expectSamePrice(
      value({ ...job, method: 'projection' }),
      value({ ...job, method: 'obstacle', accuracy: 'high' }),
      0.001,
    );
  });

  it('leaves two names to it where one can reach zero', () => {
    const assets = [0.2, 1].map((beta) => ({ spot: 50, vol: 0.5, cev: { beta, pivot: 50 } }));
    const job = {
      contract: { payoff: 'basket', right: 'put', strike: 100, weights: [1, 1], expiry: 2, exercise: 'european' },
      market: { rate: 0.03, assets, correlation: 0 },
      accuracy: 'fast',
    };
    expect(value(job).methodReason).toContain('projection cannot follow one of two assets down to zero');
  });
});

describe('against the integral method', () => {
  const lognormal = (size, index) => {
    const { between } = dice(0x14, size, index);
    return withAssets(realJob(size, index, KINDS[index % 3], false), ({ spot }) => ({
      spot,
      vol: between(0.15, 0.45),
      yield: between(0, 0.06),
    }));
  };

  it.each([0, 1, 2, 3, 4, 5])('three names with yields, job %i', (index) => {
    const job = lognormal(3, index);
    const [found, wanted] = [greeksOf(job), greeksOf(job, 'integral')];
    expectSamePrice(found, wanted, 0.003);
    expectSameGreeks(found, wanted);
    expect(gap(found.correlationRisk, wanted.correlationRisk)).toBeLessThan(0.03);
  });

  it('three names, of which one has no volatility and the others move nearly as one', () => {
    const job = {
      contract: { payoff: 'basket', right: 'put', strike: 104, weights: [1, 1, 1], expiry: 0.14 },
      market: { rate: 0.04, assets: [0.45, 0, 0.4].map((vol) => ({ spot: 35, vol })), correlation: 0.85 },
    };
    const [found, wanted] = [greeksOf(job), greeksOf(job, 'integral')];
    expectSamePrice(found, wanted, 0.003);
    expectSameGreeks(found, wanted);
  });
});

describe('identities', () => {
  it.each(KINDS)('two names split into four are still the two, for a %s', (kind) => {
    const two = realJob(2, 2, kind);
    const rho = two.market.correlation;
    const of = [0, 0, 1, 1];
    const four = {
      contract: { ...two.contract, weights: [0.3, 0.7, 0.6, 0.4].map((part, i) => part * two.contract.weights[of[i]]) },
      market: {
        ...two.market,
        assets: of.map((i) => two.market.assets[i]),
        correlation: of.map((i) => of.map((j) => (i === j ? 1 : rho))),
      },
    };
    const [found, wanted] = [greeksOf(four), greeksOf(two)];
    const joined = ([a, b, c, d]) => [a + b, c + d];
    expectSamePrice(found, wanted, 0.005);
    expectSameGreeks(
      {
        ...found,
        delta: joined(found.delta),
        vega: joined(found.vega),
        gamma: joined(found.gamma.map(joined).map(([a]) => a)).map((first, i) => [
          first,
          joined(found.gamma.map(joined).map(([, b]) => b))[i],
        ]),
      },
      wanted,
    );
  });

  it.each([16, 21])('a third name of no weight leaves the gamma of two under a sharp smile, job %i', (index) => {
    const { contract, market } = benchJob(2, index);
    const correlation = [...market.correlation.map((row) => [...row, 0]), [0, 0, 1]];
    const two = value({ contract, market, outputs: ['greeks'] });
    const three = value({
      contract: { ...contract, weights: [...contract.weights, 1e-6] },
      market: { ...market, assets: [...market.assets, { spot: 100, vol: 0.2 }], correlation },
      outputs: ['greeks'],
    });
    const spots = spotsOf({ market });
    const inCash = ({ gamma }) => spots.map((own, i) => spots.map((other, j) => gamma[i][j] * own * other));
    expect(gap(inCash(three), inCash(two))).toBeLessThan(0.05);
    expect(gap(three.delta.slice(0, 2), two.delta)).toBeLessThan(0.01);
  });

  it.each([5, 100])('a European call less the put is the forward, on %i names', (size) => {
    const job = withContract(realJob(size, 0), { exercise: 'european', expiry: 0.3 });
    const { weights, strike, expiry } = job.contract;
    const discount = (time) => Math.exp(-Curve.from(job.market.rate).integral(0, time));
    const held = job.market.assets.map(({ spot, dividends }) =>
      dividends.reduce((rest, { time, amount }) => rest - (time <= expiry ? amount * discount(time) : 0), spot),
    );
    const forward = held.reduce((sum, own, i) => sum + weights[i] * own, -strike * discount(expiry));
    const [call, put] = ['call', 'put'].map((right) => value(withContract(job, { right })));
    expect(call.method).toBe('projection');
    expect(Math.abs(call.price - put.price - forward)).toBeLessThan(call.errorEstimate + put.errorEstimate);
  });

  it('more dates are worth more', () => {
    const job = withContract(realJob(5, 1), { expiry: 1, strike: 110 });
    const [european, quarterly, american] = ['european', [0.25, 0.5, 0.75], 'american'].map(
      (exercise) => value(withContract(job, { exercise })).price,
    );
    expect(quarterly).toBeGreaterThan(european + 0.05);
    expect(american).toBeGreaterThan(quarterly + 0.02);
  });
});

describe('five names with smiles', () => {
  const job = realJob(5, 0);
  const spots = spotsOf(job);
  const result = greeksOf(job);
  const moved = (by) => spots.map((spot, i) => (i === 0 ? spot * (1 + by) : spot));

  it('has an estimate that covers the scatter between seeds', () => {
    const results = Array.from({ length: 12 }, (_, seed) => value({ ...job, seed }));
    const mean = results.reduce((sum, { price }) => sum + price, 0) / results.length;
    expect(new Set(results.map(({ price }) => price)).size).toBe(results.length);
    for (const { price, errorEstimate } of results) expect(Math.abs(price - mean)).toBeLessThan(1.5 * errorEstimate);
  });

  it('has Greeks that are the differences of fresh prices', () => {
    const slope = (change, size) => (value(change(size)).price - value(change(-size)).price) / (2 * size);
    const shifted = ({ times, values }, by) => ({ times, values: values.map((own) => own + by) });
    expect(
      gap(
        result.delta[0] * spots[0],
        slope((by) => atSpots(job, moved(by)), 0.08),
      ),
    ).toBeLessThan(0.01);
    expect(
      gap(
        result.rho,
        slope((by) => ({ ...job, market: { ...job.market, rate: shifted(job.market.rate, by) } }), 0.004),
      ),
    ).toBeLessThan(0.02);
    const vega = result.vega.reduce((sum, own) => sum + own, 0);
    expect(
      gap(
        vega,
        slope((by) => withAssets(job, (own) => ({ ...own, vol: shifted(own.vol, by) })), 0.02),
      ),
    ).toBeLessThan(0.02);
    const correlationRisk = result.correlationRisk.flat().reduce((sum, own) => sum + own / 2, 0);
    const withCorrelation = (by) => ({ ...job, market: { ...job.market, correlation: job.market.correlation + by } });
    expect(gap(correlationRisk, slope(withCorrelation, 0.08))).toBeLessThan(0.03);
  });

  it('has a delta that moves with the spots as gamma says', () => {
    const [down, up] = [-0.05, 0.05].map((by) => greeksOf(atSpots(job, moved(by))).delta);
    const cash = (figures) => figures.map((own, j) => own * spots[j] * spots[0]);
    const differences = cash(up.map((own, j) => (own - down[j]) / (0.1 * spots[0])));
    const scale = largest(result.gamma.map((row, i) => row.map((own, j) => own * spots[i] * spots[j])));
    expect(largest(cash(result.gamma[0]).map((own, j) => own - differences[j])) / scale).toBeLessThan(0.05);
  });

  it('is revalued at other spots as it is valued afresh', () => {
    const others = [0.85, 0.97, 1.1].map((factor) => spots.map((spot, i) => spot * factor * (1 + 0.02 * (i - 2))));
    revalue(job, others).forEach(({ price, errorEstimate }, k) => {
      const fresh = value(atSpots(job, others[k]));
      expect(errorEstimate).toBeLessThan(0.03);
      expect(Math.abs(price - fresh.price)).toBeLessThan(2 * errorEstimate + fresh.errorEstimate);
    });
  });

  it('has close bounds from fresh paths, and a hedge that breaks even', () => {
    const { price, bounds, hedging } = value({ ...job, outputs: ['bounds', 'hedging'] });
    expect(bounds.lower - 3 * bounds.lowerError).toBeLessThan(price);
    expect(bounds.upper + 3 * bounds.upperError).toBeGreaterThan(price);
    expect(bounds.upper - bounds.lower).toBeLessThan(0.005 * price);
    const [daily, weekly] = hedging.errors;
    expect(Math.abs(daily.mean)).toBeLessThan((4 * daily.standardDeviation) / Math.sqrt(hedging.paths));
    expect(daily.standardDeviation).toBeLessThan(0.7 * weekly.standardDeviation);
    expect(hedging.earlyExercise.probability).toBeGreaterThan(0.05);
  });

  it('gives the same figures whatever the kernel held before', () => {
    value({ ...realJob(2, 5), outputs: ['boundary'] });
    expect(greeksOf(job)).toEqual(result);
  });
});
