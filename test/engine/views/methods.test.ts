/** The views on the real methods: what is drawn must agree with a fresh valuation at the point drawn. */
import { describe, expect, it } from 'vitest';
import { availableViews, parseJob, prepare, value, view } from '../../../src-engine/index.ts';
import { referenceJob } from '../reference.ts';
import { isShaded, jobOf, sum } from './support.ts';

function viewer(input) {
  const job = parseJob({ ...input, outputs: ['boundary'] });
  const prepared = prepare(job);
  return (kind, request = { first: 0, second: 1 }) => view(job, prepared, { kind, ...request });
}

const spotsOf = ({ market }) => market.assets.map(({ spot }) => spot);
const middleOf = (list) => list[list.length >> 1];

/** The job as it will stand at `time`, if the spots are then `spots`. It must have no curves or dates. */
function valueAt(job, time, spots, outputs = []) {
  return value({
    ...job,
    contract: { ...job.contract, expiry: job.contract.expiry - time },
    market: { ...job.market, assets: job.market.assets.map((asset, i) => ({ ...asset, spot: spots[i] })) },
    outputs,
  });
}

function expectOnEdge(job, time, spots) {
  const { trigger } = valueAt(job, time, spots, ['boundary']).boundary;
  expect(Math.abs(trigger.move), `at ${spots} and time ${time}`).toBeLessThan(0.005);
}

describe.each(['two-mixed', 'two-spread-put', 'two-exchange'])('%s', (name) => {
  const job = referenceJob('core', name);
  const draw = viewer(job);
  const today = spotsOf(job);

  it('has a plane whose edges a fresh valuation confirms, out to their ends', () => {
    const { frames } = draw('plane');
    for (const { time, edges } of [frames[0], frames[8]]) {
      expect(edges).toMatchObject([{ reliable: true }]);
      const { points } = edges[0];
      for (const point of [points[0], middleOf(points), points.at(-1)]) expectOnEdge(job, time, point);
    }
  });

  it('has moves on either side of which the decision differs', () => {
    const { spot, reliable } = draw('moves').moves[0];
    expect(reliable).toBe(true);
    const decisions = [0.99, 1.01].map((factor) => valueAt(job, 0, today.with(0, factor * spot)).exerciseNow);
    expect(decisions.sort()).toEqual([false, true]);
  });

  it('has a profile of the prices and Greeks at other spots', () => {
    const { points } = draw('profile', { asset: 1 });
    for (const { spot, price, delta, gamma, exercise } of [points[3], points.at(-3)]) {
      const fresh = valueAt(job, 0, today.with(1, spot), ['greeks']);
      expect(price).toBeCloseTo(fresh.price, 2);
      expect(delta).toBeCloseTo(fresh.delta[1], 2);
      expect(gamma).toBeCloseTo(fresh.gamma[1][1], 3);
      expect(exercise).toBe(fresh.exerciseNow);
    }
  });
});

it('draws the same boundary against time from two methods', () => {
  const job = referenceJob('core', 'one-call');
  const [integral, obstacle] = ['integral', 'obstacle'].map((method) => viewer({ ...job, method })('time').points);
  const pairs = integral.map((point) =>
    [point, obstacle.find(({ time }) => time === point.time)].map((p) => p.bands[0].from),
  );
  for (const [a, b] of pairs) expect(Math.abs(a.level - b.level)).toBeLessThanOrEqual(3 * (a.error + b.error) + 1e-6);
  expect(pairs.filter((pair) => pair.every(({ reliable }) => reliable)).length).toBeGreaterThan(40);
});

it('ends the mix of two assets near the boundary of each alone', () => {
  const job = referenceJob('core', 'two-mixed');
  const { edges, shares } = viewer(job)('mix');
  const alone = (i) => value({ ...jobOf([job.market.assets[i]]), outputs: ['boundary'] }).boundary.level;
  const beyond = (end, next) => 2 * edges[0].at(end).level - edges[0].at(next).level;
  expect(shares.slice(0, 2)).toEqual([0.025, expect.closeTo(0.05, 12)]);
  expect(beyond(0, 1) / alone(1)).toBeCloseTo(1, 2);
  expect(beyond(-1, -2) / alone(0)).toBeCloseTo(1, 2);
});

it('has a simplex whose reliable cells a fresh valuation confirms', () => {
  const job = referenceJob('core', 'three-mixed');
  const { cells, frames } = viewer(job)('simplex');
  const { time, edges } = frames[1];
  const reliable = [...cells.keys()].filter((k) => edges[k].reliable);
  expect(reliable.length).toBeGreaterThan(0.8 * cells.length);
  for (const k of [reliable[0], reliable.at(-1)]) {
    expectOnEdge(
      job,
      time,
      job.contract.weights.map((weight, i) => (edges[k].level * sum(cells[k].map((corner) => corner[i]))) / 3 / weight),
    );
  }
});

it('slices a basket of ten through two of its assets', () => {
  const job = referenceJob('many', 'ten-mixed');
  const { time, edges } = viewer(job)('plane', { first: 7, second: 2 }).frames.find((frame) => frame.edges.length > 0);
  expect(edges).toMatchObject([{ reliable: true }]);
  const [x, y] = edges[0].points[0];
  expectOnEdge(job, time, spotsOf(job).with(7, x).with(2, y));
});

it('draws both sheets of a put on the minimum', () => {
  const job = { ...referenceJob('contracts', 'min-put-two-mixed'), accuracy: 'fast' };
  const [frame] = viewer(job)('plane').frames;
  expect(frame.sheets).toHaveLength(2);
  const points = [
    [40, 130],
    [140, 45],
    [45, 45],
    [90, 110],
  ];
  const shaded = points.map((point) => isShaded(frame, point));
  expect(shaded).toEqual([true, true, false, false]);
  expect(points.map((point) => valueAt(job, 0, point).exerciseNow)).toEqual(shaded);
});

it('draws two boundaries under negative rates', () => {
  const job = referenceJob('edges', 'double-boundary-80-5');
  const [{ from, to }] = viewer(job)('time').points[0].bands;
  const spots = [0.98 * from.level, 1.02 * from.level, 0.98 * to.level, 1.02 * to.level];
  expect(spots.map((spot) => valueAt(job, 0, [spot]).exerciseNow)).toEqual([false, true, true, false]);
});

it("draws a call's region just before its dividend, where exercising is worth the call that is left", () => {
  const { points } = viewer(referenceJob('contracts', 'cash-dividend-call-0.5'))('time');
  const open = points.filter(({ bands }) => bands.length > 0);
  expect(open).toMatchObject([{ time: 0.5, bands: [{ from: { reliable: true }, to: null }] }]);
  const { level } = open[0].bands[0].from;
  const left = value(jobOf([{ spot: level - 7, vol: 0.3 }], { right: 'call', expiry: 0.5, exercise: 'european' }));
  expect(left.price).toBeCloseTo(level - 100, 1);
});

it.each([
  ['the expiry day', jobOf([40, 50], { expiry: 0 })],
  ['no volatility', jobOf([30, 30, 50].map((spot, i) => ({ spot, vol: 0, yield: 0.04 * i })))],
  ['a call that is never exercised', jobOf([40, 50], { right: 'call' })],
  ['a payoff that is always positive', jobOf([{ spot: 40, yield: 0.02 }, 50], { right: 'call', strike: -10 })],
  ['a weight of 0', jobOf([40, 50, 60], { weights: [1, 1, 0] })],
])('draws every view for %s in finite figures', (_, job) => {
  const draw = viewer(job);
  for (const kind of availableViews(job)) {
    const drawn = draw(kind, { first: 0, second: 1, asset: job.market.assets.length - 1 });
    expect(drawn.caveat, kind).toBeUndefined();
    JSON.stringify(drawn, (key, entry) => {
      if (typeof entry === 'number' && !Number.isFinite(entry)) expect.fail(`${kind}: ${key} is ${entry}`);
      return entry;
    });
  }
});

describe('the derivatives along the mix of three assets', () => {
  it('are given over the middle of the axis, and match fresh valuations there', () => {
    const job = {
      contract: { payoff: 'basket', right: 'put', strike: 100, weights: [1 / 3, 1 / 3, 1 / 3], expiry: 0.5 },
      market: { rate: 0.04, assets: [0.21, 0.15, 0.2].map((vol) => ({ spot: 100, vol })), correlation: 0.4 },
    };
    const { shares, slope, curvature } = viewer(job)('mix');
    const middle = [...shares.keys()].filter((k) => Math.abs(shares[k] - 0.5) < 0.33);
    expect(middle.filter((k) => slope[k] === null || curvature[k] === null)).toEqual([]);
    for (const k of [middle[2], middle.at(-3)]) {
      const { gradient, hessian } = valueAt(
        job,
        0,
        [200 * shares[k], 200 * (1 - shares[k]), 100],
        ['boundary'],
      ).boundary;
      // The pair holds two thirds of the basket, and the first asset's share is taken from the second.
      expect(slope[k] / ((-2 / 3) * gradient[0])).toBeCloseTo(1, 1);
      expect(curvature[k] / ((4 / 9) * hessian[0][0])).toBeCloseTo(1, 1);
    }
  });
});
