import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { normalCdf, normalDensity } from '../../../src-engine/math/normal.ts';
import { dice, everydayJob, gap, largest, varied } from '../random-jobs.ts';
import { referenceJob } from '../reference.ts';

const run = (job, outputs = []) => value({ ...job, method: 'integral', outputs });
const shifted = (curve, move) =>
  typeof curve === 'number' ? curve + move : { ...curve, values: curve.values.map((own) => own + move) };

/** A central difference of one of the result's figures. */
function slope(job, step, change, figure = 'price') {
  const outputs = figure === 'price' ? [] : ['greeks'];
  const [up, down] = [step, -step].map((move) =>
    [
      run(
        varied(job, (copy) => change(copy, move)),
        outputs,
      )[figure],
    ].flat(),
  );
  return up.map((entry, i) => (entry - down[i]) / (2 * step));
}

function aged({ contract, market }, move) {
  contract.expiry -= move;
  for (const curve of [market.rate, ...market.assets.flatMap((asset) => [asset.vol, asset.yield])]) {
    if (typeof curve === 'object') curve.times = curve.times.map((time) => time - move);
  }
}

const withCev = (job) =>
  varied(job, ({ market }) => market.assets.forEach((asset, i) => (asset.cev = { beta: 0.4 + 0.05 * i, pivot: 100 })));
const shortDated = (job) => varied(job, ({ contract }) => Object.assign(contract, { right: 'put', expiry: 0.5 }));

describe.each([
  { name: 'a spread', job: referenceJob('core', 'two-spread-put'), within: 2e-3 },
  { name: 'curves', job: { ...referenceJob('contracts', 'curves-two'), accuracy: 'high' }, within: 3e-3 },
  {
    name: 'eight assets',
    job: { ...shortDated(everydayJob(3, 8, { positive: true })), accuracy: 'fast' },
    within: 1.5e-2,
  },
  { name: 'two CEV assets', job: withCev(shortDated(everydayJob(1, 2, { positive: true }))), within: 5e-3 },
])('the Greeks of $name match revaluation', ({ job, within }) => {
  const result = run(job, ['greeks']);
  const expectClose = (got, wanted, scale = wanted) => {
    expect(gap(got, wanted), `${JSON.stringify(got)} against ${JSON.stringify(wanted)}`).toBeLessThan(
      within * largest(scale),
    );
  };
  const moveSpot = ({ market }, move) => (market.assets[1].spot += move);

  it('delta', () => expectClose(result.delta[1], slope(job, 0.5, moveSpot), result.delta));
  it('gamma', () => expectClose(result.gamma[1], slope(job, 0.5, moveSpot, 'delta'), result.gamma));
  it('theta', () => expectClose(result.theta, slope(job, 0.005, aged)));
  it('rho', () =>
    expectClose(
      result.rho,
      slope(job, 0.002, ({ market }, move) => (market.rate = shifted(market.rate, move))),
    ));
  it('vega', () => {
    const moveVol = ({ market: { assets } }, move) => (assets[0].vol = shifted(assets[0].vol, move));
    expectClose(result.vega[0], slope(job, 0.01, moveVol), result.vega);
  });
  it('correlation risk', () => {
    const movePair = ({ market: { correlation } }, move) => (correlation[0][1] = correlation[1][0] += move);
    expectClose(result.correlationRisk[0][1], slope(job, 0.002, movePair), result.correlationRisk);
  });
});

describe('European options', () => {
  it.each([0, 1, 2, 3, 4, 5])("match Margrabe's formula for an exchange, seed %i", (seed) => {
    const job = varied(everydayJob(seed, 2), ({ contract }) =>
      Object.assign(contract, { right: 'call', strike: 0, weights: [1, -1], exercise: 'european' }),
    );
    const { assets, correlation } = job.market;
    const { expiry } = job.contract;
    const [received, paid] = assets.map((asset) => asset.spot * Math.exp(-asset.yield * expiry));
    const deviation = Math.sqrt(
      (assets[0].vol ** 2 + assets[1].vol ** 2 - 2 * correlation[0][1] * assets[0].vol * assets[1].vol) * expiry,
    );
    const distance = Math.log(received / paid) / deviation + deviation / 2;
    const result = run(job, ['greeks']);
    expect(result.price).toBeCloseTo(received * normalCdf(distance) - paid * normalCdf(distance - deviation), 9);
    expect(result.gamma[0][0]).toBeCloseTo((received * normalDensity(distance)) / (deviation * assets[0].spot ** 2), 9);
    expect(result.rho).toBe(0);
  });
});

describe("the variance of delta's estimator, as expiry and volatility shrink", () => {
  const SIZE = 8;
  const PATHS = 4096;
  const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
  const SHRINKS = [1, 0.1, 0.01];
  const variance = (samples) => {
    const mean = samples.reduce((sum, sample) => sum + sample) / samples.length;
    return samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / (samples.length - 1);
  };
  const jobFor = (shrink, strike) => ({
    contract: {
      payoff: 'basket',
      right: 'put',
      strike,
      weights: Array(SIZE).fill(1 / SIZE),
      expiry: shrink,
      exercise: 'european',
    },
    market: {
      rate: 0.03,
      assets: Array.from({ length: SIZE }, (_, i) => ({ spot: 100, yield: 0.03, vol: (0.2 + 0.03 * i) * shrink })),
      correlation: 0,
    },
    accuracy: 'fast',
  });
  const ours = (job, seeds = SEEDS) => variance(seeds.map((seed) => run({ ...job, seed }, ['greeks']).delta[0]));

  /** The discounted payoff times the derivative of the log density by the first spot. */
  function likelihoodRatio({ contract, market }, seed) {
    const draw = dice(seed);
    const root = Math.sqrt(contract.expiry);
    let sum = 0;
    for (let path = 0; path < PATHS; path++) {
      const normals = market.assets.map(() => draw.normal());
      const level = market.assets.reduce(
        (total, { spot, vol }, i) => total + (spot / SIZE) * Math.exp(vol * root * (normals[i] - (vol * root) / 2)),
        0,
      );
      sum += (Math.max(contract.strike - level, 0) * normals[0]) / (100 * market.assets[0].vol * root);
    }
    return (Math.exp(-market.rate * contract.expiry) * sum) / PATHS;
  }

  it.each([100, 105])('stays bounded at the strike %d', (strike) => {
    const [first, ...smaller] = SHRINKS.map((shrink) => ours(jobFor(shrink, strike)));
    expect(first).toBeGreaterThan(0);
    expect(first).toBeLessThan(1e-7);
    for (const later of smaller) expect(later).toBeLessThan(first);
  });

  it('stays bounded with early exercise', () => {
    const american = (shrink) => varied(jobFor(shrink, 100), ({ contract }) => (contract.exercise = 'american'));
    const [first, last] = [1, 0.01].map((shrink) => ours(american(shrink), SEEDS.slice(0, 3)));
    expect(last).toBeLessThan(first);
  });

  it("grows without bound for the plain likelihood ratio's", () => {
    const [first, second, third] = SHRINKS.map((shrink) =>
      variance(SEEDS.map((seed) => likelihoodRatio(jobFor(shrink, 105), seed))),
    );
    expect(second).toBeGreaterThan(50 * first);
    expect(third).toBeGreaterThan(50 * second);
  });
});
