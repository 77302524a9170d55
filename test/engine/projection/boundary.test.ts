import { describe, expect, it } from 'vitest';
import { parseJob, prepare, value, view } from '../../../src-engine/index.ts';
import { Curve } from '../../../src-engine/models/curve.ts';
import { referenceJob } from '../reference.ts';
import { atSpots, gap, realJob, spotsOf, withAssets } from './jobs.ts';

const boundaryOf = (job, method = 'auto') => value({ ...job, method, outputs: ['boundary'] }).boundary;

describe('against the integral method', () => {
  it.each([
    ['core', 'two-mixed'],
    ['core', 'two-call'],
    ['core', 'three-mixed'],
    ['many', 'five-index'],
  ])('%s: %s', (file, name) => {
    const [found, wanted] = ['projection', 'integral'].map((method) => boundaryOf(referenceJob(file, name), method));
    expect(gap(found.level, wanted.level)).toBeLessThan(0.002);
    expect(Math.abs(found.dTime - wanted.dTime)).toBeLessThan(0.01 * wanted.level);
    found.gradient.forEach((slope, j) =>
      expect(Math.abs(slope - wanted.gradient[j])).toBeLessThan(0.01 * wanted.level),
    );
    // From three names on the Hessian may be withheld, and a note must then say so.
    if (found.hessian || found.gradient.length === 1) expect(gap(found.hessian, wanted.hessian)).toBeLessThan(0.25);
    else expect(found.notes).toEqual([expect.stringContaining('Hessian')]);
  });
});

it('has the gradient and the Hessian that fresh solves at other mixes give, under smiles', () => {
  const job = referenceJob('real', 'real-three');
  const { weights } = job.contract;
  const total = spotsOf(job).reduce((sum, spot, i) => sum + weights[i] * spot, 0);
  const step = 0.03;
  const movedBy = (by) => spotsOf(job).map((spot, i) => spot + ([-by, by, 0][i] * total) / weights[i]);
  const [down, today, up] = [-step, 0, step].map((by) => boundaryOf(atSpots(job, movedBy(by))));
  expect(Math.abs(today.gradient[0] - (up.level - down.level) / (2 * step))).toBeLessThan(0.01 * today.level);
  expect(gap(today.hessian[0][0], (up.level + down.level - 2 * today.level) / step ** 2)).toBeLessThan(0.25);
});

it.each([2, 5])('exercises just inside its own boundary and holds just outside, on %i names', (size) => {
  const job = withAssets(realJob(size, 3), (own) => ({ ...own, dividends: own.dividends.slice(1) }));
  const { move } = boundaryOf(job).trigger;
  const [inside, outside] = [0.995, 1.005].map((factor) => {
    const spots = spotsOf(job).map((spot) => spot * (1 + move) * factor);
    return value({ ...atSpots(job, spots), outputs: ['greeks'] });
  });
  expect([inside.exerciseNow, outside.exerciseNow]).toEqual([true, false]);
  // Smooth pasting: delta is continuous across the boundary, and gamma is not.
  expect(gap(outside.delta, inside.delta)).toBeLessThan(0.05);
  expect(inside.gamma[0][0]).toBe(0);
  expect(outside.gamma[0][0]).toBeGreaterThan(0);
});

describe('a put on five dividend payers', () => {
  const input = realJob(5, 2, 'put', false);
  const job = parseJob({ ...input, outputs: ['boundary'] });
  const prepared = prepare(job);
  const { points } = view(job, prepared, { kind: 'time' });
  const drawn = points.flatMap(({ time, bands, dTime }) => bands.map(({ to }) => ({ time, dTime, ...to })));

  /** The job as it will stand at `time`, with the spots where they are. */
  function agedBy(time) {
    const aged = ({ times, values }) => {
      const first = Math.min(times.findLastIndex((own) => own <= time) + 1, times.length - 1);
      return { times: times.slice(first).map((own) => own - time), values: values.slice(first) };
    };
    const later = withAssets(input, (own) => ({
      ...own,
      vol: aged(own.vol),
      dividends: own.dividends.filter((due) => due.time > time).map((due) => ({ ...due, time: due.time - time })),
    }));
    return {
      contract: { ...input.contract, expiry: input.contract.expiry - time },
      market: { ...later.market, rate: aged(input.market.rate) },
    };
  }

  it('has a row of teeth, all of them reliable and most with their drift', () => {
    expect(
      points.filter(({ bands }, k) => bands.length > 0 && points[k - 1]?.bands.length === 0).length,
    ).toBeGreaterThan(3);
    expect(drawn.filter(({ reliable }) => !reliable)).toEqual([]);
    expect(drawn.filter(({ dTime }) => dTime !== null).length).toBeGreaterThan(drawn.length / 2);
  });

  it('is never exercised while the next dividend is worth more than the interest until then', () => {
    const { weights, strike, expiry } = input.contract;
    const rate = Curve.from(input.market.rate);
    const dividends = input.market.assets.flatMap((own, i) =>
      own.dividends.map(({ time, amount }) => ({ time, amount: weights[i] * amount })),
    );
    for (const { time } of drawn) {
      const next = dividends
        .filter((own) => own.time > time + 1e-6 && own.time <= expiry)
        .sort((a, b) => a.time - b.time)[0];
      if (next) expect(strike * Math.expm1(rate.integral(time, next.time))).toBeGreaterThan(0.999 * next.amount);
    }
  });

  it('draws later edges where a fresh valuation on that day puts them', () => {
    const inWindows = drawn.filter(({ dTime, time }) => dTime !== null && time < 0.9 * input.contract.expiry);
    for (const { time, level, error } of [0.1, 0.5, 0.9].map(
      (place) => inWindows[Math.floor(place * inWindows.length)],
    )) {
      expect(Math.abs(boundaryOf(agedBy(time + 1e-9)).level - level), `at ${time}`).toBeLessThan(
        Math.max(2 * error, 0.001 * level),
      );
    }
  });

  it('draws the edge by mix and in the plane where fresh valuations put it', () => {
    const { weights } = input.contract;
    const today = spotsOf(input);
    const firstEdge = (spots) => {
      const { level, next } = boundaryOf(atSpots(input, spots));
      return level ?? next.level;
    };
    const mix = view(job, prepared, { kind: 'mix', first: 0, second: 1 });
    expect(mix.edges.flat().filter((edge) => edge && !edge.reliable)).toEqual([]);
    for (const k of [3, 16, 33]) {
      const pair = weights[0] * today[0] + weights[1] * today[1];
      const spots = today
        .with(0, (mix.shares[k] * pair) / weights[0])
        .with(1, ((1 - mix.shares[k]) * pair) / weights[1]);
      expect(gap(mix.edges[0][k].level, firstEdge(spots))).toBeLessThan(0.003);
    }
    const [{ edges }] = view(job, prepared, { kind: 'plane', first: 0, second: 1, firstFrameOnly: true }).frames;
    expect(edges).toMatchObject([{ reliable: true }]);
    for (const [x, y] of [edges[0].points[0], edges[0].points[edges[0].points.length >> 1]]) {
      const spots = today.with(0, x).with(1, y);
      expect(
        gap(
          spots.reduce((sum, spot, i) => sum + weights[i] * spot, 0),
          firstEdge(spots),
        ),
      ).toBeLessThan(0.003);
    }
  });
});
