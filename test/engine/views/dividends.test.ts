/** Where dividends rule exercise out: the next boundary, and the windows in the views. */
import { describe, expect, it, vi } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { summariseBoundary } from '../../../src-engine/views/summary.ts';
import { DividendBound } from '../../../src-engine/methods/dividend-bound.ts';
import { drawOn, jobOf, regionOf, sum } from './support.ts';

const quarterly = (first, amount, count = 4) =>
  Array.from({ length: count }, (_, k) => ({ time: first + k / 4, amount }));
const payer = (spot, first, amount, more = {}) => ({ spot, dividends: quarterly(first, amount), ...more });
const valued = (job) => value({ ...job, outputs: ['boundary'] });
const summaryOn = (job, region) => summariseBoundary(buildProblem(job), region).summary;
/** A method that would exercise below 70 at any time. */
const below70 = regionOf((_, spots) => Math.log(sum(spots) / 70));
/** How long before its ex-date a dividend starts to outweigh 5% on a strike of 100. */
const outweighs = (amount) => Math.log(1 + amount / 100) / 0.05;

/** The job as it will stand at `time`, with these spots. */
function aged(job, time, spots) {
  const assets = job.market.assets.map((asset, i) => ({
    ...asset,
    spot: spots[i],
    dividends: (asset.dividends ?? []).map((d) => ({ ...d, time: d.time - time })).filter((d) => d.time > 0),
  }));
  return {
    ...job,
    contract: { ...job.contract, expiry: job.contract.expiry - time },
    market: { ...job.market, assets },
  };
}

describe('the next boundary', () => {
  it('of a put is just after the ex-date, where a valuation on that day finds it', () => {
    const job = jobOf([payer(100, 0.1, 0.8)]);
    const { boundary, warnings } = valued(job);
    expect(warnings).toEqual([]);
    expect(boundary).toMatchObject({ level: null, trigger: null, heldToExpiry: false, notes: [] });
    expect(boundary.next).toMatchObject({ time: 0.1, side: 'below', exDividend: [0], eve: false, assets: [0] });
    const then = valued(aged(job, 0.1, [100])).boundary;
    expect(then.next).toBeNull();
    expect(boundary.next.level / then.level).toBeCloseTo(1, 2);
    expect(boundary.next.move).toBeCloseTo(boundary.next.level / 100 - 1, 12);
  });

  it('of a call is on the eve of the first dividend that is worth the interest lost', () => {
    const dividends = [0.1, 0.5].map((time, k) => ({ time, amount: [0.2, 5][k] }));
    const { next } = valued(jobOf([{ spot: 100, dividends }], { right: 'call' })).boundary;
    expect(next).toMatchObject({ time: 0.5, side: 'above', exDividend: [0], eve: true });
    const left = value(jobOf([next.level - 5], { right: 'call', expiry: 0.5, exercise: 'european' }));
    expect(left.price).toBeCloseTo(next.level - 100, 1);
  });

  it.each([
    ['no dividends', 100],
    ['dividends below the interest', payer(100, 0.1, 0.1)],
  ])('never comes for a call with %s', (_, asset) => {
    const { boundary, warnings } = valued(jobOf([asset], { right: 'call' }));
    expect(boundary).toMatchObject({ trigger: null, next: null, heldToExpiry: true });
    expect(warnings).toEqual([]);
  });

  it('of a put is at the knot where the rate turns positive', () => {
    const { next } = valued(jobOf([100], {}, { rate: { times: [0.3, 1], values: [-0.01, 0.05] } })).boundary;
    expect(next).toMatchObject({ time: 0.3, side: 'below', exDividend: [], eve: false });
    expect(next.level / valued(jobOf([100], { expiry: 0.7 })).boundary.level).toBeCloseTo(1, 2);
  });

  it('of a Bermudan passes over a date that a dividend rules out', () => {
    const job = jobOf([payer(100, 0.1, 0.8)], { exercise: [0.05, 0.15, 0.9] });
    expect(summaryOn(job, below70).next).toMatchObject({ time: 0.15, level: expect.closeTo(70, 6), exDividend: [] });
  });

  it('is found where two boundaries open between jumps', () => {
    const region = regionOf((time, [spot]) => Math.log(spot / 40) ** 2 - (time - 0.37));
    const { next } = summaryOn(jobOf([80]), region);
    expect(next.time).toBeCloseTo(0.37, 3);
    expect(next.level / 40).toBeCloseTo(1, 1);
  });

  it("gives a spread's level, and its side of it when the moving leg is short", () => {
    const job = jobOf([payer(100, 0.1, 2), 100], { right: 'call', strike: -5, weights: [1, -1], exercise: [0.3] });
    const { next } = summaryOn(
      job,
      regionOf((_, [a, b]) => Math.log(b / a / 0.7)),
    );
    expect(next).toMatchObject({ time: 0.3, level: expect.closeTo(30, 6), side: 'above', assets: [1] });
  });

  it('names assets by their places in the job, and keeps a weight of 0 out of the warnings', () => {
    const { boundary } = valued(jobOf([payer(50, 0.05, 1), payer(100, 0.1, 0.8)], { weights: [0, 1] }));
    expect(boundary.next).toMatchObject({ time: 0.1, assets: [1], exDividend: [1] });
    const plain = valued(jobOf([50, 100], { weights: [0, 1] }));
    expect(plain).toMatchObject({ warnings: [], boundary: { notes: [expect.stringMatching(/weight of 0/)] } });
  });

  it('asks the method nothing about the moments that are ruled out', () => {
    const assets = Array.from({ length: 50 }, (_, i) => payer(2, 0.004 + i / 210, 0.04));
    const signedDistance = vi.fn(below70.signedDistance);
    const { next } = summaryOn(jobOf(assets), regionOf(signedDistance));
    expect(next.time).toBeGreaterThan(0.9);
    expect([...new Set(signedDistance.mock.calls.map(([time]) => time))]).toEqual([next.time]);
  });
});

describe('waiting for a dividend', () => {
  it.each([
    ['a put', jobOf([payer(100, 0.2, 1.5, { yield: -0.004 })])],
    ['a call', jobOf([payer(100, 0.2, 0.5, { yield: 0.03 })], { right: 'call' })],
    [
      'a spread',
      jobOf([payer(100, 0.1, 0.3, { yield: 0.02 }), payer(80, 0.2, 1)], { right: 'call', strike: 5, weights: [1, -1] }),
    ],
    ['a worst-of put', jobOf([payer(100, 0.1, 2), payer(100, 0.2, 0.1)], { payoff: 'min' })],
  ])('on %s wins only where the option is held even with no volatility', (_, job) => {
    const problem = buildProblem(job);
    const bound = DividendBound.of(problem);
    const still = { ...job, market: { ...job.market, assets: job.market.assets.map((a) => ({ ...a, vol: 0 })) } };
    const points = [0, 0.15, 0.22, 0.5, 0.97].flatMap((time) =>
      [20, 60, 95, 130, 400].map((spot) => ({ time, spots: [spot, 50].slice(0, job.market.assets.length) })),
    );
    const won = points.filter(({ time, spots }) => problem.payoff.gain(spots) > 0 && bound.rulesOutAt(time, spots));
    expect(won.length).toBeGreaterThan(2);
    expect(won.filter(({ time, spots }) => value(aged(still, time, spots)).exerciseNow)).toEqual([]);
  });

  it('proves nothing of a share that cannot pay its dividends, whose put keeps its edge near zero', () => {
    const { boundary } = valued(jobOf([{ spot: 2, dividends: [{ time: 0.1, amount: 3 }] }]));
    expect(boundary.next).toBeNull();
    expect(boundary.level).toBeCloseTo(100 * (1 - Math.exp(-0.005)), 2);
  });
});

describe('the windows of a put', () => {
  const job = jobOf([payer(60, 0.1, 0.8), 40]);

  it('close in the time view at the moment when the dividend outweighs the interest', () => {
    const { points } = drawOn(job, below70, { kind: 'time' });
    const turns = points.filter(({ bands }, k) => k > 0 && bands.length !== points[k - 1].bands.length);
    const wanted = [0.1, 0.35, 0.6].flatMap((time) => [time, time + 0.25 - outweighs(0.8)]);
    expect(turns.map(({ time }) => time)).toEqual([...wanted, 0.85].map((time) => expect.closeTo(time, 5)));
    for (const turn of turns) expect(points[points.indexOf(turn) - 1].time).toBe(turn.time);
  });

  it('hold the frames of the other views, from the next one on', () => {
    const { times, edges, slope } = drawOn(job, below70, { kind: 'mix', first: 0, second: 1 });
    expect(times[0]).toBe(0.1);
    expect(edges[0].every((edge) => edge.reliable)).toBe(true);
    expect(slope[19]).toBeCloseTo(0, 5);
    const empty = times.filter((_, k) => edges[k].every((edge) => edge === null));
    expect(empty).toEqual([0.35, 0.6, 0.85].map((time) => expect.closeTo(time - outweighs(0.8), 5)));
    const { frames } = drawOn(job, below70, { kind: 'plane', first: 0, second: 1, firstFrameOnly: true });
    expect(frames).toMatchObject([{ time: 0.1, sheets: [expect.anything()] }]);
  });

  it('take few slices with 200 ex-dates', () => {
    const assets = Array.from({ length: 50 }, (_, i) => payer(2, 0.004 + i / 201, 0.01));
    const { points, dividendTimes } = drawOn(jobOf(assets), below70, { kind: 'time' });
    expect(dividendTimes).toHaveLength(200);
    expect(points.filter(({ bands }) => bands.length > 0).length).toBeGreaterThanOrEqual(400);
    expect(points.length).toBeLessThan(850);
  });
});
