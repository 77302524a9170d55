import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { summariseBoundary } from '../../../src-engine/views/summary.ts';
import { withSpots } from '../random-jobs.ts';
import { referenceJob } from '../reference.ts';
import { basketMargin, jobOf, levelAt, regionOf } from './support.ts';

const summarise = (job, region) => summariseBoundary(buildProblem(job), region);
const near = (figure, digits = 6) =>
  Array.isArray(figure) ? figure.map((entry) => near(entry, digits)) : expect.closeTo(figure, digits);
const NO_MORE = { next: null, heldToExpiry: false, notes: [] };
const NOTHING = { level: null, dTime: null, gradient: null, hessian: null, trigger: null, ...NO_MORE };
const NEVER = { ...NOTHING, heldToExpiry: true };

describe("today's boundary", () => {
  const job = jobOf([50, 30, 20]);

  it('has the level and the derivatives of the region', () => {
    const { summary, warnings } = summarise(job, regionOf(basketMargin));
    const level = levelAt(0, 0.3, 0.2);
    expect(summary).toEqual({
      level: near(level),
      dTime: near((100 - level) / 2, 1),
      gradient: near([8 - 20 * 0.3 + 6 * 0.2, -4 + 6 * 0.3 - 6 * 0.2], 4),
      hessian: near(
        [
          [-20, 6],
          [6, -6],
        ],
        3,
      ),
      trigger: { assets: [0, 1, 2], move: near(level / 100 - 1), level: near(level) },
      ...NO_MORE,
    });
    expect(warnings).toEqual([]);
  });

  it("prefers the method's own derivatives", () => {
    const own = {
      level: 71,
      dTime: 1,
      gradient: [2, 3],
      hessian: [
        [4, 5],
        [5, 6],
      ],
    };
    expect(summarise(job, regionOf(basketMargin, { boundaryGreeks: () => own })).summary).toMatchObject(own);
  });

  it('has an empty gradient and Hessian for one asset', () => {
    expect(summarise(jobOf([90]), regionOf(basketMargin)).summary).toMatchObject({ gradient: [], hessian: [] });
  });

  it('leaves out what the uncertainty of the edge would swamp, and says so', () => {
    const within = (uncertainty) => summarise(job, regionOf(basketMargin, { uncertainty: () => uncertainty }));
    expect(within(0.003)).toMatchObject({
      summary: {
        level: near(levelAt(0, 0.3, 0.2)),
        dTime: null,
        gradient: null,
        hessian: null,
        notes: [expect.stringMatching(/time derivative or gradient or Hessian/)],
      },
      warnings: [],
    });
    expect(within(0.02).warnings[0]).toMatch(/at 70\.94 may be off by 1\.4\./);
    expect(within(NaN)).toEqual({ summary: NOTHING, warnings: [expect.stringMatching(/could not be placed/)] });
  });

  it('tells no boundary from one that the method has not looked for', () => {
    expect(
      summarise(
        job,
        regionOf(() => Infinity),
      ),
    ).toEqual({ summary: NEVER, warnings: [] });
    const unseen = summarise(
      job,
      regionOf((_, spots) => (spots[0] < 40 ? NaN : 1)),
    );
    expect(unseen).toEqual({ summary: NOTHING, warnings: [expect.stringMatching(/range of spots/)] });
  });

  it('is absent for a European option and between Bermudan dates', () => {
    const summaryOf = (exercise) => summarise(jobOf([90], { exercise }), regionOf(basketMargin)).summary;
    expect(summaryOf('european')).toEqual(NEVER);
    expect(summaryOf([0.36])).toEqual({ ...NOTHING, next: expect.objectContaining({ time: 0.36, level: near(76) }) });
  });

  it('finds the edge of a signed distance that is 0 all through the region', () => {
    const region = regionOf((_, [spot]) => Math.max(spot / 70 - 1, 0));
    expect(summarise(jobOf([50]), region).summary.trigger).toMatchObject({ move: near(0.4), level: near(70) });
  });

  it.each([
    [20, 60],
    [41, 41.05],
  ])('of two at %d and %d starts at the upper, while the trigger is the nearer', (low, high) => {
    const region = regionOf((_, [spot]) => Math.max(Math.log(low / spot), Math.log(spot / high)));
    expect(summarise(jobOf([10]), region).summary).toMatchObject({ level: near(high), trigger: { level: near(low) } });
  });
});

describe('the trigger of a spread', () => {
  it.each([
    ['call', 5, [0]],
    ['put', 5, [0]],
    ['call', -5, [1, 2]],
    ['put', -5, [1, 2]],
    ['call', 0, [1, 2]],
    ['put', 0, [0]],
  ])('for a %s struck at %d moves the side without the strike', (right, strike, assets) => {
    const job = jobOf([100, 60, 40], { right, strike, weights: [1, -1, -1] });
    const sides = ([a, b, c]) => [a + Math.max(-strike, 0), b + c + Math.max(strike, 0)];
    const ratio = (spots) => (sides(spots)[1] / sides(spots)[0]) ** (right === 'call' ? 1 : -1);
    const { summary } = summarise(
      job,
      regionOf((_, spots) => Math.log(ratio(spots) / 0.8)),
    );
    const moved = [100, 60, 40].map((spot, i) => (assets.includes(i) ? spot * (1 + summary.trigger.move) : spot));
    expect(ratio(moved)).toBeCloseTo(0.8, 8);
    expect(summary).toEqual({
      ...NOTHING,
      trigger: { assets, move: expect.any(Number), level: near(moved[0] - moved[1] - moved[2]) },
    });
  });
});

describe('a worst-of put whose names tie', () => {
  it('is triggered by one name falling alone, to where a fresh valuation exercises', () => {
    const job = { ...referenceJob('contracts', 'min-put-two'), accuracy: 'fast' };
    const { trigger } = value({ ...job, outputs: ['boundary'] }).boundary;
    expect(trigger.assets).toEqual([0]);
    const exercisesAt = (move) => value({ ...withSpots(job, [100 * (1 + move), 100]), outputs: [] }).exerciseNow;
    expect([0.02, -0.02].map((beyond) => exercisesAt(trigger.move + beyond))).toEqual([false, true]);
  });
});
