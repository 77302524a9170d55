import { expect, it } from 'vitest';
import { Random } from '../../../src-engine/math/random.ts';
import { basketMargin, drawOn, isShaded, jobOf, regionOf } from './support.ts';

const request = { kind: 'plane', first: 0, second: 1 };

/** Away from the edge itself, a point is shaded exactly if it is in the region. */
function expectShadingOf(signedDistance, { frames, firstRange, secondRange }) {
  const random = new Random(7);
  for (const frame of frames) {
    for (let k = 0; k < 100; k++) {
      const point = [firstRange, secondRange].map(([low, high]) => low + (high - low) * random.uniform());
      const distance = signedDistance(frame.time, point);
      if (Math.abs(distance) > 0.01) expect(isShaded(frame, point), `${point} at ${frame.time}`).toBe(distance < 0);
    }
  }
}

it('shades a basket put, with today and the boundary in view and every vertex on the boundary', () => {
  const view = drawOn(jobOf([60, 40]), regionOf(basketMargin), request);
  expectShadingOf(basketMargin, view);
  [view.firstRange, view.secondRange].forEach(([low, high], k) => {
    expect(low).toBeGreaterThan(0);
    expect((view.today[k] - low) / (high - low)).toBeCloseTo(0.5, 0);
  });
  for (const { time, edges } of view.frames) {
    expect(edges).toMatchObject([{ reliable: true }]);
    expect(edges[0].points.length).toBeGreaterThan(20);
    for (const point of edges[0].points) expect(basketMargin(time, point)).toBeCloseTo(0, 4);
  }
});

it('keeps the sheets of a put on the minimum apart, however narrow the gap', () => {
  const signedDistance = (time, [a, b]) =>
    Math.max(Math.log(Math.min(a, b) / (99 - 30 * (1 - time))), 0.001 + 0.2 * (1 - time) - Math.abs(Math.log(a / b)));
  const view = drawOn(jobOf([90, 110], { payoff: 'min' }), regionOf(signedDistance), request);
  expectShadingOf(signedDistance, view);
  for (const { sheets } of view.frames) expect(sheets.map((rings) => rings.length)).toEqual([1, 1]);
});

it('draws a band between two boundaries, and a hole', () => {
  const band = (time, [a, b]) => Math.max(Math.log((a + b) / (70 + 30 * time)), Math.log(30 / (a + b)));
  const asset = { spot: 40, yield: -0.05 };
  const banded = drawOn(jobOf([asset, asset], {}, { rate: -0.015 }), regionOf(band), request);
  expectShadingOf(band, banded);
  expect(banded.frames[0].edges).toHaveLength(2);
  const holed = (_, [a, b]) => 1 - Math.hypot(a - 20, b - 20) / 3;
  expect(drawOn(jobOf([20, 20]), regionOf(holed), request).frames[0].sheets.map((rings) => rings.length)).toEqual([2]);
});

it('cuts the edge where it stops being reliable', () => {
  const region = regionOf(basketMargin, { uncertainty: (_, [a]) => (a < 40 ? 0.05 : 1e-4) });
  const { edges } = drawOn(jobOf([60, 40]), region, request).frames[0];
  expect(edges).toHaveLength(2);
  const firsts = (reliable) => edges.find((edge) => edge.reliable === reliable).points.map(([a]) => a);
  expect(Math.min(...firsts(true))).toBeGreaterThanOrEqual(40);
  expect(Math.max(...firsts(false))).toBeLessThan(43);
});

it("does not pass off the end of the method's range as a boundary", () => {
  const view = drawOn(
    jobOf([60, 40]),
    regionOf((time, spots) => (spots[0] < 35 ? NaN : basketMargin(time, spots))),
    request,
  );
  expect(view.caveat).toMatch(/did not cover/);
  const trusted = view.frames[0].edges.filter(({ reliable }) => reliable).flatMap(({ points }) => points);
  expect(trusted.length).toBeGreaterThan(10);
  for (const point of trusted) expect(basketMargin(0, point)).toBeCloseTo(0, 6);
});

it('is a strip against an asset of no weight', () => {
  const view = drawOn(jobOf([50, 100], { weights: [0, 1] }), regionOf(basketMargin), request);
  for (const [, spot] of view.frames[0].edges[0].points) expect(spot).toBeCloseTo(70, 6);
});

it('is empty today but not near expiry when a pair of many cannot reach the boundary', () => {
  const signedDistance = (time, spots) => Math.log(spots.reduce((a, b) => a + b) / (100 - 30 * Math.sqrt(1 - time)));
  const { frames } = drawOn(jobOf(Array(20).fill(5.1)), regionOf(signedDistance), request);
  expect(frames[0]).toEqual({ time: 0, sheets: [], edges: [] });
  expect(frames.slice(-3).map(({ sheets }) => sheets.length)).toEqual([1, 1, 1]);
});

it('draws the first frame alone in the axes of an earlier picture, and widens only the end that today has left', () => {
  const draw = (spots, more) => drawOn(jobOf(spots), regionOf(basketMargin), { ...request, ...more });
  const base = draw([60, 40]);
  const kept = { firstFrameOnly: true, keepRanges: [base.firstRange, base.secondRange] };
  expect(draw([58, 41], kept)).toEqual({ ...base, today: [58, 41], frames: [base.frames[0]] });
  const far = draw([1.1 * base.firstRange[1], 40], kept);
  expect(far.firstRange[1]).toBeGreaterThan(far.today[0]);
  expect(far.secondRange[1]).toBe(base.secondRange[1]);
  expectShadingOf(basketMargin, far);
  expect(() => draw([60, 40], { keepRanges: [[9, 1], base.secondRange] })).toThrow(/keepRanges\[0\].*lower spot/);
});
