/** The exercise region against time, and how fast its edge moves. */
import { axisTime, DAYS_PER_YEAR } from '../../src-main/common/dates.ts';
import { significant } from '../../src-main/common/numbers.ts';
import { dateAxis, frame, rangeOf, valueAxis, type Range } from '../charts/axes.ts';
import {
  brokenLine,
  dots,
  joined,
  rectangle,
  regions,
  rules,
  runsOf,
  ticks,
  todayDot,
  todayKey,
  type XY,
} from '../charts/marks.ts';
import { nothingToDraw, type LegendKey, type Picture } from '../charts/picture.ts';
import { axisTip, type Tip } from '../charts/tooltip.ts';
import type { Band, TimeView } from '../service/types.ts';
import type { Palette } from '../state/theme.ts';
import {
  BASE_WIDTH,
  baseKey,
  colorOf,
  dayOf,
  describeEdge,
  reliabilityKeys,
  edgeLines,
  levelRange,
  levelsInView,
  levelTitle,
  NEVER_EXERCISED,
  regionKey,
  steadyRange,
  type Subject,
} from './edges.ts';

/** Half the width of the bar that stands for a region lasting one instant, as a share of the time axis. */
const BAR_HALF_WIDTH = 0.005;
/** But all the bars together cover no more than this share of it. */
const MOST_COVERED = 0.4;
/** More ex-dates than this are ticks on the axis, and not lines across the chart. */
const MOST_DIVIDEND_RULES = 4;
/** More dots than this are drawn small. */
const MOST_LARGE_DOTS = 40;
const [SMALL_DOT, OPENING_DOT] = [3, 5];
const TIME_MARGIN = 0.015;

/** One band, followed for as long as it lasts. */
export interface Sheet {
  times: number[];
  bands: Band[];
}

export function sheetsOf({ points, discrete }: TimeView): Sheet[] {
  return runsOf(points, (a, b) => !discrete && a.bands.length === b.bands.length).flatMap((run) =>
    run[0].bands.map((_, k) => ({ times: run.map((point) => point.time), bands: run.map((point) => point.bands[k]) })),
  );
}

/** A region too brief to see is a bar, `halfWidth` to either side. */
function outline(xs: number[], bands: Band[], halfWidth: number, [bottom, top]: Range): XY[] {
  const lower = bands.map(({ from }, i): XY => [xs[i], from?.level ?? bottom]);
  const upper = bands.map(({ to }, i): XY => [xs[i], to?.level ?? top]);
  const [first, last] = [xs[0], xs[xs.length - 1]];
  if (last - first > halfWidth) return [...lower, ...upper.reverse()];
  const middle = (first + last) / 2;
  return rectangle([middle - halfWidth, middle + halfWidth], [lower[0][1], upper[0][1]]);
}

function describeBands(bands: Band[]): Tip['rows'] {
  if (bands.length === 0) return [['Exercise', 'at no level']];
  return bands.map(({ from, to }) => {
    if (from && to) return ['Exercise between', `${describeEdge(from)} and ${describeEdge(to)}`];
    if (from || to) return [from ? 'Exercise above' : 'Exercise below', describeEdge(from ?? to)];
    return ['Exercise', 'at every level'];
  });
}

const edgesOf = ({ points }: TimeView) => points.flatMap(({ bands }) => bands.flatMap(({ from, to }) => [from, to]));

/** The boundary races at expiry and plunges as a window closes, so an axis follows it for this share of a sheet only. */
const STEADY_FRACTION = 0.9;
/** Where the region is only bars, the axis shows each for this share of its distance from the strike. */
const BAR_ROOM = 0.25;

const isSteady = (time: number, times: number[]) =>
  time - times[0] <= STEADY_FRACTION * (times[times.length - 1] - times[0]);

/** The edges that an axis of levels should hold. Of a window that closes early, those before its plunge. */
export function steadyEdges(view: TimeView) {
  const expiry = view.points.at(-1)?.time;
  return sheetsOf(view).flatMap(({ times, bands }) =>
    bands.flatMap(({ from, to }, i) =>
      [from, to].filter((edge) => i === 0 || times.at(-1) === expiry || (edge?.reliable && isSteady(times[i], times))),
    ),
  );
}

function levelsOf(view: TimeView): Range {
  const { todayLevel, strike } = view;
  const edges = steadyEdges(view);
  const areBars = !view.discrete && sheetsOf(view).every(({ times }) => times.length === 1);
  const room = areBars ? levelsInView(edges, [strike]).map((level) => level + BAR_ROOM * (level - strike)) : [];
  return levelRange(edges, todayLevel, strike, ...room);
}

export function boundaryLines(view: TimeView, date: string, color: string, palette: Palette, width?: number) {
  const sheets = sheetsOf(view);
  const along = (end: 'from' | 'to') =>
    sheets.flatMap(({ times, bands }) => {
      const [xs, edges] = [times.map((time) => axisTime(date, time)), bands.map((band) => band[end])];
      const [first] = edges;
      // A brief window may have no stretch long enough to see, so a dot marks where it opens.
      const opening =
        first?.reliable && times[0] > 0 && xs.length > 1 ? [dots([[xs[0], first.level]], color, OPENING_DOT)] : [];
      return [...edgeLines(xs, edges, color, palette, width), ...opening];
    });
  return [...joined(along('from')), ...joined(along('to'))].map((series) =>
    series.type === 'scatter' && sheets.length > MOST_LARGE_DOTS ? { ...series, symbolSize: SMALL_DOT } : series,
  );
}

/** `span` and `levels` are the ranges of the axes. */
export function shadedRegion(view: TimeView, date: string, color: string, span: Range, levels: Range) {
  const sheets = sheetsOf(view);
  const halfWidth = Math.min(BAR_HALF_WIDTH, MOST_COVERED / (2 * sheets.length)) * (span[1] - span[0]);
  const at = (years: number) => axisTime(date, years);
  return regions(
    sheets.map(({ times, bands }) => outline(times.map(at), bands, halfWidth, levels)),
    color,
  );
}

const isRuled = ({ dividendTimes }: TimeView) => dividendTimes.length <= MOST_DIVIDEND_RULES;

function timeLegend(view: TimeView, subject: Subject, palette: Palette, base?: TimeView): LegendKey[] {
  const color = colorOf(subject, palette);
  const mark = view.discrete ? 'dot' : 'line';
  const name = subject.baseDate ? 'What-if boundary' : 'Boundary';
  const dividendKey: LegendKey = {
    mark: isRuled(view) ? 'dotted' : 'line',
    color: palette.series[1],
    label: 'Ex-dividend date',
  };
  return [
    regionKey(color),
    { mark, color, label: view.discrete ? `${name} on an exercise date` : name },
    todayKey(palette, subject.baseDate ? 'What-if level' : 'Today'),
    ...(base ? [baseKey(palette, 'Book’s boundary', mark), baseKey(palette, 'Today', 'dot')] : []),
    { mark: 'dotted', color: palette.muted, label: 'Strike' },
    ...(view.dividendTimes.length > 0 ? [dividendKey] : []),
  ];
}

/** A what-if is drawn over the book's own boundary, `base`. */
export function timePicture(view: TimeView, subject: Subject, palette: Palette, base?: TimeView): Picture {
  if (sheetsOf(view).length === 0) return nothingToDraw(NEVER_EXERCISED);
  const { date, baseDate = date } = subject;
  const at = (years: number) => axisTime(date, years);
  const xs = view.points.map((point) => at(point.time));
  const span = rangeOf([axisTime(baseDate, 0), ...xs], TIME_MARGIN);
  const exDates = view.dividendTimes.map(at);
  const own = levelsOf(view);
  const levels = base ? steadyRange(levelsOf(base), own, levelsInView(steadyEdges(view), [view.todayLevel])) : own;
  const color = colorOf(subject, palette);
  const { keys, caution } = reliabilityKeys([...edgesOf(view), ...(base ? edgesOf(base) : [])], palette);
  const underlay = base && [
    ...boundaryLines(base, baseDate, palette.series[0], palette, BASE_WIDTH),
    dots([[axisTime(baseDate, 0), base.todayLevel]], palette.series[0]),
  ];
  return {
    caution,
    legend: [...timeLegend(view, subject, palette, base), ...keys],
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, span),
      yAxis: valueAxis(palette, levelTitle(subject), levels),
      tooltip: axisTip(palette, xs, (i) => ({
        title: dayOf(subject, view.points[i].time),
        rows: describeBands(view.points[i].bands),
      })),
      series: [
        shadedRegion(view, date, color, span, levels),
        ...(underlay ?? []),
        ...boundaryLines(view, date, color, palette),
        rules('yAxis', [view.strike], palette.muted, 'dotted'),
        isRuled(view)
          ? rules('xAxis', exDates, palette.series[1], 'dotted')
          : ticks(exDates, levels[0], palette.series[1]),
        todayDot(palette, [at(0), view.todayLevel]),
      ],
    },
  };
}

/** Beyond these, a daily drift is only rounding. */
export const DRIFT_DECIMALS = 6;

export function driftPicture(view: TimeView, subject: Subject, palette: Palette): Picture {
  const { points } = view;
  const steadyTimes = new Set(sheetsOf(view).flatMap(({ times }) => times.filter((time) => isSteady(time, times))));
  const perDay = points.map(({ dTime }) =>
    dTime === null ? null : Number((dTime / DAYS_PER_YEAR).toFixed(DRIFT_DECIMALS)),
  );
  const steady = perDay.flatMap((speed, i) => (speed !== null && steadyTimes.has(points[i].time) ? [speed] : []));
  if (steady.length === 0) return nothingToDraw('This boundary has no derivative by time.');
  const xs = points.map((point) => axisTime(subject.date, point.time));
  const unit = `${subject.currency} per day`;
  return {
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf(xs, TIME_MARGIN)),
      yAxis: valueAxis(palette, unit, rangeOf([0, ...steady], 0.1)),
      tooltip: axisTip(palette, xs, (i) => ({
        title: dayOf(subject, points[i].time),
        rows: [[unit, significant(perDay[i])]],
      })),
      series: brokenLine(
        xs.map((x, i) => [x, perDay[i]]),
        palette.series[0],
      ),
    },
  };
}
