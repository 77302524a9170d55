/** What simulating the computed policy shows: bounds on the price, hedging errors, and the timing of exercise. */
import { axisTime } from '../../../src-main/common/dates.ts';
import { percent, significant } from '../../../src-main/common/numbers.ts';
import { dayOf, type Subject } from '../../boundary/edges.ts';
import { asPercent, dateAxis, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { dots, line, rectangle, regions, rules, type LinePoint, type XY } from '../../charts/marks.ts';
import { nothingToDraw, type Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { Bounds, HedgeError, Hedging, Histogram } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

/** A simulated bound is given this many standard errors of leeway: chance alone breaks it once in 700 runs. */
export const LEEWAY = 3;

export function bracketsPrice(bounds: Bounds, price: number, errorEstimate: number): boolean {
  const { lower, upper, lowerError, upperError } = bounds;
  return price + errorEstimate >= lower - LEEWAY * lowerError && price - errorEstimate <= upper + LEEWAY * upperError;
}

export function boundsPicture(bounds: Bounds, price: number, subject: Subject, palette: Palette): Picture {
  const { lower, upper, lowerError, upperError } = bounds;
  const marks = [
    { label: 'Lower bound', at: lower, reach: LEEWAY * lowerError, height: 1, color: palette.series[1] },
    { label: 'Upper bound', at: upper, reach: LEEWAY * upperError, height: 2, color: palette.series[2] },
  ];
  const ends = marks.flatMap(({ at, reach }) => [at - reach, at + reach]);
  return {
    legend: [
      ...marks.map(({ label, color }) => ({
        mark: 'dot' as const,
        color,
        label: `${label} ± ${LEEWAY} standard errors`,
      })),
      { mark: 'line', color: palette.marker, label: 'Price' },
    ],
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, `Price (${subject.currency})`, rangeOf([...ends, price], 0.15)),
      yAxis: { show: false, min: 0, max: 3 },
      series: [
        regions([rectangle([lower, upper], [0, 3])], palette.series[0], 0.12),
        ...marks.flatMap(({ at, reach, height, color }) => [
          line(
            [at - reach, at + reach].map((x): LinePoint => [x, height]),
            color,
          ),
          dots([[at, height]], color, 10),
        ]),
        rules('xAxis', [price], palette.marker, 'solid'),
      ],
    },
  };
}

const steps = (edges: number[], heights: number[]): XY[] => [
  [edges[0], 0],
  ...heights.flatMap((height, i): XY[] => [
    [edges[i], height],
    [edges[i + 1], height],
  ]),
  [edges[edges.length - 1], 0],
];

const binWidth = ({ edges }: Histogram, i: number) => edges[i + 1] - edges[i];
export const REBALANCING = { daily: 'Daily', weekly: 'Weekly' };

export function hedgeErrorPicture(errors: HedgeError[], subject: Subject, palette: Palette): Picture {
  const spread = errors.filter(
    ({ standardDeviation, histogram }) => standardDeviation > 0 && binWidth(histogram, 0) > 0,
  );
  if (spread.length === 0) return nothingToDraw('Every path ends with the same profit, so there is nothing to hedge.');
  // Histograms with different bins compare fairly only as shares of paths per one common width.
  const width = Math.min(...spread.map(({ histogram }) => binWidth(histogram, 0)));
  const curves = spread.map(({ rebalancing, histogram }, i) => ({
    label: `${REBALANCING[rebalancing]} rebalancing`,
    color: palette.series[i === 0 ? 0 : 3],
    outline: steps(
      histogram.edges,
      histogram.shares.map((share, bin) => (share * width) / binWidth(histogram, bin)),
    ),
  }));
  const points = curves.flatMap((curve) => curve.outline);
  const tallest = Math.max(...points.map(([, y]) => y));
  return {
    legend: curves.map(({ label, color }) => ({ mark: 'line', color, label })),
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, `Profit per option (${subject.currency})`, rangeOf(points.map(([x]) => x))),
      yAxis: valueAxis(
        palette,
        `Paths per ${significant(width, 2)} ${subject.currency}`,
        [0, tallest * 1.08],
        asPercent,
      ),
      series: curves.flatMap(({ outline, color }) => [regions([outline], color), line(outline, color, 'solid', 1.5)]),
    },
  };
}

export function timingPicture(exercise: Hedging['earlyExercise'], subject: Subject, palette: Palette): Picture {
  if (exercise.probability === 0) return nothingToDraw('No path was exercised before expiry.');
  if (exercise.meanTime === 0) return nothingToDraw('Every path is exercised today.');
  const { edges, shares } = exercise.timing;
  const xs = edges.map((years) => axisTime(subject.date, years));
  const centres = shares.map((_, i) => (xs[i] + xs[i + 1]) / 2);
  const color = palette.series[0];
  return {
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf(xs)),
      yAxis: valueAxis(palette, 'Share of all paths', [0, Math.max(...shares) * 1.08], asPercent),
      tooltip: axisTip(palette, centres, (i) => ({
        title: `${dayOf(subject, edges[i])} to ${dayOf(subject, edges[i + 1])}`,
        rows: [['Exercised', percent(shares[i])]],
      })),
      series: [
        regions([steps(xs, shares)], color),
        line(steps(xs, shares), color, 'solid', 1.5),
        dots(
          centres.map((x, i) => [x, shares[i]]),
          color,
          0,
        ),
      ],
    },
  };
}
