import { expect, test } from 'vitest';
import { frameLabel } from '../../../src-renderer/position/frames.ts';
import { edgeLines, levelsInView } from '../../../src-renderer/boundary/edges.ts';
import { withHoles } from '../../../src-renderer/position/pictures/plane.ts';
import { rowsOf } from '../../../src-renderer/position/pictures/surface.ts';
import { driftPicture, sheetsOf, timePicture } from '../../../src-renderer/boundary/time.ts';
import { bracketsPrice } from '../../../src-renderer/position/pictures/verification.ts';
import { windowsOf } from '../../../src-renderer/position/windows.ts';

const palette = { series: ['blue'], lineStrong: 'grey' };
const subject = { names: ['OAK'], date: '2025-01-01', currency: 'USD', levelName: 'OAK spot' };
const edge = (level, reliable = true) => ({ level, error: 0, reliable });
const timeView = (bandsByTime, rest) => ({
  ...{ todayLevel: 100, strike: 100, discrete: false, dividendTimes: [], ...rest },
  points: bandsByTime.map(([time, ...bands]) => ({ time, bands, dTime: null })),
});
const below = (level, reliable) => ({ from: null, to: edge(level, reliable) });

test('a boundary is solid only between reliable points, and is not drawn across a gap', () => {
  const edges = [edge(1), edge(2), edge(3, false), edge(4), edge(5), null, edge(7)];
  const drawn = edgeLines([0, 1, 2, 3, 4, 5, 6], edges, 'blue', palette);
  expect(drawn.map(({ data, lineStyle }) => [lineStyle?.type ?? 'dot', data.map(([x]) => x)])).toEqual([
    ['solid', [0, 1]],
    ['dashed', [1, 2, 3]],
    ['solid', [3, 4]],
    ['dot', [6]],
  ]);
});

test('a picture carries a caution exactly when part of it is unreliable', () => {
  const cautionOf = (reliable) =>
    timePicture(
      timeView([
        [0, below(80)],
        [1, below(100, reliable)],
      ]),
      subject,
      palette,
    ).caution;
  expect(cautionOf(true)).toBeUndefined();
  expect(cautionOf(false)).toContain('guide only');
});

test('a region is not joined across the time in which it vanishes before a dividend, nor between Bermudan dates', () => {
  const points = [[0, below(80)], [0.2, below(70)], [0.4], [0.5], [0.5, below(85)], [1, below(100)]];
  const times = (view) => sheetsOf(view).map((sheet) => sheet.times);
  expect(times(timeView(points))).toEqual([
    [0, 0.2],
    [0.5, 1],
  ]);
  expect(times(timeView(points, { discrete: true }))).toEqual([[0], [0.2], [0.5], [1]]);
});

test('a double boundary is drawn as two lines', () => {
  const band = (from, to) => ({ from: edge(from), to: edge(to) });
  const { series } = timePicture(
    timeView([
      [0, band(60, 70)],
      [1, band(50, 100)],
    ]),
    subject,
    palette,
  ).option;
  const lines = series.filter(({ type, data }) => type === 'line' && data.length > 0);
  expect(lines.map(({ data }) => data.map(([, level]) => level))).toEqual([
    [60, 50],
    [70, 100],
  ]);
});

/** A put's region after each of `count` ex-dates. It plunges, unreliably, as it closes half way to the next. */
function teeth(count) {
  const dividendTimes = Array.from({ length: count }, (_, k) => (k + 0.5) / (count + 1));
  const later = (time, share) => time + share / (count + 1);
  const points = dividendTimes.flatMap((time) => [
    [time],
    [time, below(80)],
    [later(time, 0.4), below(78)],
    [later(time, 0.5), below(20, false)],
    [later(time, 0.5)],
  ]);
  return timeView([[0], ...points, [1]], { dividendTimes });
}

test('two hundred teeth take no more series than five, are not joined, and have no line across the chart', () => {
  const [few, many] = [5, 200].map((count) => timePicture(teeth(count), subject, palette).option.series);
  expect(many).toHaveLength(few.length);
  expect(many.flatMap(({ markLine }) => markLine?.data ?? [])).toEqual([{ yAxis: 100 }]);
  const solid = few.find(({ lineStyle }) => lineStyle?.type === 'solid');
  expect(solid.data.map(([, level]) => level).slice(0, 6)).toEqual([80, 78, null, 80, 78, null]);
});

test('the plunge at the end of a window does not set the axis', () => {
  expect(timePicture(teeth(5), subject, palette).option.yAxis.min).toBeGreaterThan(70);
});

test('a drift that is known at one moment only is a dot', () => {
  const view = teeth(1);
  view.points[2].dTime = 365;
  const [, lone] = driftPicture(view, subject, palette).option.series;
  expect(lone).toMatchObject({ type: 'scatter', data: [[expect.any(Number), 1]] });
});

test('the windows of exercise are stretches for a put, and eves for a call', () => {
  expect(windowsOf(teeth(1))).toMatchObject([{ from: 0.25, to: 0.5, eve: false, side: 'below', edge: { level: 80 } }]);
  const call = timeView([[0], [0.4, { from: edge(130), to: null }], [0.4], [1]]);
  expect(windowsOf(call)).toMatchObject([{ from: 0.4, to: 0.4, eve: true, side: 'above', edge: { level: 130 } }]);
});

test('the surface draws an eve as a ribbon that ends on it, and a brief window as one at its opening edge', () => {
  const times = [0.5, 0.5, 0.6, 0.605, 0.61, 0.8, 1];
  const edges = [130, null, 125, 20, null, 120, 100].map((level) => [level && edge(level)]);
  expect(rowsOf({ times, edges }).map(({ time, edges: [first] }) => [time, first?.level])).toEqual([
    [0.47, 130],
    [0.5, 130],
    [0.5, undefined],
    [0.6, 125],
    [0.63, 125],
    [0.61, undefined],
    [0.8, 120],
    [1, 100],
  ]);
});

test('a boundary that runs off to infinity does not set the axis', () => {
  expect(
    Math.max(
      ...levelsInView(
        [120, 130, 150, 9000].map((level) => edge(level)),
        [100],
      ),
    ),
  ).toBe(150);
});

test('a hole is taken out of its sheet whichever way it is wound', () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ];
  const area = (ring) => ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);
  expect(area(withHoles([square(0, 4), square(1, 2)]))).toBe(15);
  expect(area(withHoles([square(0, 4), square(1, 2).reverse()]))).toBe(15);
});

test('the two frames of an ex-date are told apart', () => {
  const times = [0, 0.2, 0.2, 1];
  expect(times.map((_, i) => frameLabel(times, i, subject))).toEqual([
    '1 Jan 2025, today',
    '15 Mar 2025, cum-dividend',
    '15 Mar 2025, ex-dividend',
    '1 Jan 2026, expiry',
  ]);
});

test('a price outside its bounds by more than their errors is not called verified', () => {
  const bounds = { lower: 5, upper: 5.1, lowerError: 0.01, upperError: 0.001 };
  expect([4.9, 4.98, 5.05, 5.11].map((price) => bracketsPrice(bounds, price, 0.001))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});
