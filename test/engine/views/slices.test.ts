import { describe, expect, it, vi } from 'vitest';
import { availableViews } from '../../../src-engine/index.ts';
import { draw } from '../../../src-engine/views/draw.ts';
import { basketMargin, drawOn, jobOf, levelAt, regionOf, sum } from './support.ts';

const basket = regionOf(basketMargin);

describe('the time view', () => {
  it('follows the boundary and its slope to the expiry', () => {
    const view = drawOn(jobOf([60, 40]), basket, { kind: 'time' });
    expect(view).toMatchObject({ assets: [0, 1], todayLevel: 100, strike: 100, discrete: false });
    expect([view.points[0].time, view.points.at(-1).time]).toEqual([0, 1]);
    for (const { time, bands, dTime } of view.points) {
      expect(bands).toMatchObject([
        { from: null, to: { level: expect.closeTo(levelAt(time, 0.4), 2), reliable: true } },
      ]);
      if (time < 0.99) expect(dTime / ((100 - levelAt(time, 0.4)) / (2 * (1 - time)))).toBeCloseTo(1, 2);
    }
  });

  it("shows a call's region that exists only just before a dividend", () => {
    const job = jobOf([{ spot: 100, dividends: [{ time: 0.4, amount: 5 }] }], { right: 'call' });
    const region = regionOf((time, [spot]) => (time < 0.4 && time > 0.4 - 1e-7 ? Math.log(130 / spot) : Infinity));
    const { points, dividendTimes } = drawOn(job, region, { kind: 'time' });
    expect(dividendTimes).toEqual([0.4]);
    expect(points.filter(({ time }) => time === 0.4).map(({ bands }) => bands.length)).toEqual([1, 0]);
    expect(points.flatMap(({ bands }) => bands)).toMatchObject([{ from: { level: expect.closeTo(130, 6) }, to: null }]);
  });

  it('shows a jump at the knot of a curve', () => {
    const job = jobOf([100], {}, { rate: { times: [0.3, 1], values: [0.01, 0.08] } });
    const { points } = drawOn(
      job,
      regionOf((time, [spot]) => Math.log(spot / (time < 0.3 ? 60 : 80))),
      { kind: 'time' },
    );
    expect(points.filter(({ time }) => time === 0.3).map(({ bands }) => Math.round(bands[0].to.level))).toEqual([
      60, 80,
    ]);
    expect(points.map(({ time }) => time)).toEqual(points.map(({ time }) => time).sort((a, b) => a - b));
    expect(points.filter(({ dTime }) => Math.abs(dTime) > 1e-3)).toEqual([]);
  });

  it('finds where two boundaries meet', () => {
    const region = regionOf((time, [spot]) => Math.log(spot / 40) ** 2 - (time - 0.37));
    const open = drawOn(jobOf([80]), region, { kind: 'time' }).points.filter(({ bands }) => bands.length > 0);
    expect(open[0].time).toBeCloseTo(0.37, 2);
    for (const { time, bands } of open.slice(0, -1)) {
      const width = Math.sqrt(time - 0.37);
      expect(bands[0].from.level).toBeCloseTo(40 * Math.exp(-width), 5);
      expect(bands[0].to.level).toBeCloseTo(40 * Math.exp(width), 5);
    }
  });

  it.each([
    [0.05, 0.08, [null, 62.5]],
    [-0.01, -0.04, [25, 100]],
    [1e-12, 0, [null, 100]],
  ])('ends at the exact limit for a rate of %d and a yield of %d', (rate, dividendYield, ends) => {
    const job = jobOf([{ spot: 80, yield: dividendYield }], {}, { rate });
    const [from, to] = ends.map((level) => level && { level: expect.closeTo(level, 5), error: 0, reliable: true });
    expect(drawOn(job, basket, { kind: 'time' }).points.at(-1).bands).toEqual([{ from, to }]);
  });

  it('leaves out an unreliable edge that is far off the chart', () => {
    const region = regionOf((_, [spot]) => Math.log(5000 / spot), { uncertainty: () => 0.3 });
    const view = drawOn(jobOf([100], { right: 'call' }), region, { kind: 'time' });
    expect(view.points.flatMap(({ bands }) => bands)).toEqual([]);
    expect(view.caveat).toBeDefined();
  });

  it('orders a band by level when the moving assets are short', () => {
    const job = jobOf([100, 100], { right: 'call', strike: 0, weights: [1, -1] });
    const [{ bands }] = drawOn(
      job,
      regionOf((_, [a, b]) => Math.log(b / a / 0.7)),
      { kind: 'time' },
    ).points;
    expect(bands).toMatchObject([
      { from: { level: expect.closeTo(30, 6), error: expect.closeTo(70e-6, 9) }, to: null },
    ]);
  });

  it('has a point for each Bermudan date, and the strike at the expiry', () => {
    const view = drawOn(jobOf([100], { exercise: [0.75, 0.36] }), basket, { kind: 'time' });
    expect(view.discrete).toBe(true);
    expect(view.points.map(({ time, bands, dTime }) => [time, bands[0].to.level, dTime])).toEqual([
      [0.36, expect.closeTo(76, 6), null],
      [0.75, expect.closeTo(85, 6), null],
      [1, expect.closeTo(100, 6), null],
    ]);
  });

  it('has a caveat only if the method has not looked', () => {
    expect(
      drawOn(
        jobOf([100]),
        regionOf(() => Infinity),
        { kind: 'time' },
      ).caveat,
    ).toBeUndefined();
    expect(
      drawOn(
        jobOf([100]),
        regionOf(() => NaN),
        { kind: 'time' },
      ).caveat,
    ).toMatch(/did not cover/);
  });
});

describe('the mix view', () => {
  const request = { kind: 'mix', first: 1, second: 0 };

  it('has the level, slope and curvature at every share', () => {
    const view = drawOn(jobOf([63, 37]), regionOf(basketMargin, { uncertainty: () => 1e-8 }), request);
    expect(view).toMatchObject({ asset: 1, against: 0, todayShare: 0.37 });
    view.shares.forEach((share, k) => {
      view.times.forEach((time, j) => expect(view.edges[j][k].level).toBeCloseTo(levelAt(time, share), 2));
      expect(view.slope[k]).toBeCloseTo(8 - 20 * share, 4);
      expect(view.curvature[k]).toBeCloseTo(-20, 2);
    });
  });

  it("turns a method's derivatives by the angles into those by the share", () => {
    const boundaryGreeks = (_, spots) => {
      const [x2, x3] = spots.slice(1).map((spot) => spot / sum(spots));
      return {
        gradient: [8 - 20 * x2 + 6 * x3, -4 + 6 * x2 - 6 * x3],
        hessian: [
          [-20, 6],
          [6, -6],
        ],
      };
    };
    const [own, differenced] = [{ boundaryGreeks }, { uncertainty: () => 0 }].map((more) =>
      drawOn(jobOf([50, 30, 20]), regionOf(basketMargin, more), { kind: 'mix', first: 1, second: 2 }),
    );
    const within = (room, digits) => (figure, k) =>
      Math.abs(own.shares[k] - 0.5) > 0.501 - room ? null : expect.closeTo(figure, digits);
    expect(own.slope).toEqual(differenced.slope.map(within(0.05, 4)));
    expect(own.curvature).toEqual(differenced.curvature.map(within(0.15, 2)));
  });

  it('marks exactly the stretch that is uncertain, from few samples', () => {
    const uncertainty = vi.fn((_, [a, b]) => (b / (a + b) > 0.71 ? 0.02 : 1e-4));
    const view = drawOn(jobOf([60, 40]), regionOf(basketMargin, { uncertainty }), request);
    expect(view.edges[3].map(({ reliable }) => reliable)).toEqual(view.shares.map((share) => share < 0.71));
    const samples = uncertainty.mock.calls.filter(([time]) => time === view.times[3]).length;
    // A curve with an unreliable edge is read from two solves.
    expect(samples / 2).toBeLessThan(view.shares.length / 3);
  });

  it('keeps the first solve where it is reliable and the wide one is not', () => {
    const local = regionOf(basketMargin, { uncertainty: (_, [a, b]) => (a > b ? 1e-4 : 0.05) });
    const wide = regionOf((time, spots) => basketMargin(time, spots) + 0.005, { uncertainty: () => 0.01 });
    const view = draw(jobOf([60, 40]), request, (anchors) => ({ region: anchors ? wide : local, at: () => null }));
    const [near, far] = [view.edges[0][0], view.edges[0].at(-1)];
    expect(near).toMatchObject({ level: expect.closeTo(levelAt(0, 0.025), 6), reliable: true });
    expect(far.error / far.level).toBeCloseTo(0.01, 6);
  });

  it('widens the error where the ray meets the edge at a slant', () => {
    // The gap between the sheets closes only slowly as both spots fall.
    const signedDistance = (_, [a, b]) => 0.1 * Math.log(Math.min(a, b) / 10) - Math.abs(Math.log(a / b));
    const view = drawOn(
      jobOf([90, 110], { payoff: 'min' }),
      regionOf(signedDistance, { uncertainty: () => 0.002 }),
      request,
    );
    const { level, error, reliable } = view.edges[0][view.shares.indexOf(view.todayShare)];
    expect(level).toBeCloseTo(10 * (11 / 9) ** 10, 5);
    expect(error / level).toBeCloseTo(0.022, 4);
    expect(reliable).toBe(false);
  });

  it('sets the short leg of a spread against the strike', () => {
    const job = jobOf([120, 90], { right: 'call', strike: 10, weights: [1, -1] });
    const view = drawOn(
      job,
      regionOf((_, [a, b]) => Math.log((1.3 * (b + 10)) / a)),
      { kind: 'mix', first: 0, second: 1 },
    );
    expect(view).toMatchObject({ asset: 1, against: 'strike', todayShare: 0.9, todayLevel: 30 });
    view.shares.forEach((share, k) => {
      expect(view.edges[0][k].level).toBeCloseTo(10 + 3 / (1 - share), 5);
      expect((view.slope[k] * (1 - share) ** 2) / 3).toBeCloseTo(1, 2);
      expect((view.curvature[k] * (1 - share) ** 3) / 6).toBeCloseTo(1, 2);
    });
  });
});

it('the simplex view covers every mix once', () => {
  const { cells, divisions, frames, todayShares } = drawOn(jobOf([50, 30, 20]), basket, { kind: 'simplex' });
  const centres = cells.map((corners) => [1, 2].map((i) => sum(corners.map((corner) => corner[i])) / 3));
  expect(new Set(centres.map(String)).size).toBe(divisions ** 2);
  expect(todayShares).toEqual([0.5, 0.3, 0.2]);
  for (const { time, edges } of frames) {
    expect(edges.map(({ level }) => level)).toEqual(
      centres.map((centre) => expect.closeTo(levelAt(time, ...centre), 2)),
    );
  }
});

describe('the moves view', () => {
  const flat = regionOf((_, spots) => Math.log(sum(spots) / 70), { uncertainty: () => 0.003 });

  it('has a move for each asset that can reach the boundary alone', () => {
    const { moves, exerciseNow } = drawOn(jobOf([75, 50, 25], { weights: [1, 0, 1] }), flat, { kind: 'moves' });
    expect(exerciseNow).toBe(false);
    // An error of 0.3% in the level of 70 is one of 0.21 in the spot.
    const [spot, move, error] = [45, -0.4, 0.21 / 75].map((figure) => expect.closeTo(figure, 5));
    expect(moves).toEqual([{ spot, move, error, reliable: true }, null, null]);
  });

  it("does not trust a small holding's move out of the region", () => {
    const { moves, exerciseNow } = drawOn(jobOf([68.9, 1]), flat, { kind: 'moves' });
    expect(exerciseNow).toBe(true);
    expect(moves[1]).toMatchObject({ move: expect.closeTo(0.1, 6), reliable: false });
  });
});

describe('a request', () => {
  it.each([
    [[100], {}, 'time moves profile'],
    [[60, 40], {}, 'time mix plane moves profile'],
    [[50, 30, 20], {}, 'time mix plane simplex moves profile'],
    [[50, 30, 20], { weights: [1, 0, 0] }, 'time plane moves profile'],
    [[60, 40], { weights: [1, -1], strike: 0 }, 'time plane moves profile'],
    [[60, 40], { exercise: [0.5] }, 'time mix plane profile'],
    [[60, 40], { expiry: 0 }, 'plane moves profile'],
    [[60, 40], { exercise: 'european' }, 'profile'],
  ])('on %j with %j may be for: %s', (spots, contract, kinds) => {
    expect(availableViews(jobOf(spots, contract))).toEqual(kinds.split(' '));
  });

  it.each([
    [{ kind: 'simplex' }, /kind is "simplex"/],
    [{ kind: 'plane', first: 0, second: 3 }, /second is 3: .* from 0 to 2/],
    [{ kind: 'plane', first: 1, second: 1 }, /second is 1: it must differ/],
    [{ kind: 'mix', first: 2, second: 0 }, /first is 2: .* weight of 0/],
    [{ kind: 'profile', asset: 0.5 }, /asset is 0.5/],
    [{ kind: 'profile' }, /asset is missing/],
  ])('like %j is refused', (request, message) => {
    expect(() => drawOn(jobOf([50, 50, 20], { weights: [1, 1, 0] }), basket, request)).toThrow(message);
  });

  it.each([
    [{ kind: 'time' }, 0],
    [{ kind: 'mix', first: 0, second: 1 }, 1],
    [{ kind: 'plane', first: 0, second: 1 }, 1],
    [{ kind: 'moves' }, 1],
    [{ kind: 'profile', asset: 7 }, 1],
  ])('like %j on 100 assets costs %d new solves, on a few anchors', (request, solves) => {
    const explore = vi.fn(() => ({ region: regionOf((_, spots) => Math.log(sum(spots) / 99.5)), at: () => null }));
    draw(jobOf(Array(100).fill(1)), request, explore);
    const anchored = explore.mock.calls.map(([anchors]) => anchors).filter(Boolean);
    expect(anchored.map(({ length }) => length >= 5 && length <= 15)).toEqual(Array(solves).fill(true));
  });
});
