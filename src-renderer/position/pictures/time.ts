/** The exercise region against time, and how fast its edge moves. */
import { dateAxis, frame, instant, rangeOf, valueAxis, type Range } from '../../charts/axes.ts';
import { dots, line, rectangle, regions, rules, runsOf, todayDot, todayKey, type XY } from '../../charts/marks.ts';
import { nothingToDraw, type LegendKey, type Palette, type Picture } from '../../charts/picture.ts';
import { axisTip, type Tip } from '../../charts/tooltip.ts';
import { DAYS_PER_YEAR } from '../../format/dates.ts';
import { significant } from '../../format/numbers.ts';
import type { Band, TimeView } from '../../service/types.ts';
import { BASE_WIDTH, baseKey, colorOf, dayOf, describeEdge, doubts, edgeLines, levelRange } from './edges.ts';
import { levelsInView, levelTitle, NEVER_EXERCISED, regionKey, steadyRange, type Subject } from './edges.ts';

/** Half the width of the bar that stands for a region lasting one instant, as a share of the time axis. */
const BAR_HALF_WIDTH = 0.005;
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

function outline(xs: number[], bands: Band[], span: Range, [bottom, top]: Range): XY[] {
  const lower = bands.map(({ from }, i): XY => [xs[i], from?.level ?? bottom]);
  const upper = bands.map(({ to }, i): XY => [xs[i], to?.level ?? top]);
  const halfWidth = BAR_HALF_WIDTH * (span[1] - span[0]);
  if (xs[xs.length - 1] > xs[0]) return [...lower, ...upper.reverse()];
  return rectangle([xs[0] - halfWidth, xs[0] + halfWidth], [lower[0][1], upper[0][1]]);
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
const levelsOf = (view: TimeView) => levelRange(edgesOf(view), view.todayLevel, view.strike);

function boundaryLines(view: TimeView, date: string, color: string, palette: Palette, width?: number) {
  return sheetsOf(view).flatMap(({ times, bands }) => {
    const xs = times.map((time) => instant(date, time));
    const along = (end: 'from' | 'to') => bands.map((band) => band[end]);
    return [along('from'), along('to')].flatMap((edges) => edgeLines(xs, edges, color, palette, width));
  });
}

function timeLegend(view: TimeView, subject: Subject, palette: Palette, base?: TimeView): LegendKey[] {
  const color = colorOf(subject, palette);
  const mark = view.discrete ? 'dot' : 'line';
  const name = subject.baseDate ? 'What-if boundary' : 'Boundary';
  const dividendKey: LegendKey = { mark: 'dotted', color: palette.series[1], label: 'Ex-dividend date' };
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
  const sheets = sheetsOf(view);
  if (sheets.length === 0) return nothingToDraw(NEVER_EXERCISED);
  const { date, baseDate = date } = subject;
  const at = (years: number) => instant(date, years);
  const xs = view.points.map((point) => at(point.time));
  const span = rangeOf([instant(baseDate, 0), ...xs], TIME_MARGIN);
  const own = levelsOf(view);
  const levels = base ? steadyRange(levelsOf(base), own, levelsInView(edgesOf(view), [view.todayLevel])) : own;
  const color = colorOf(subject, palette);
  const { keys, caution } = doubts([...edgesOf(view), ...(base ? edgesOf(base) : [])], palette);
  const underlay = base && [
    ...boundaryLines(base, baseDate, palette.series[0], palette, BASE_WIDTH),
    dots([[instant(baseDate, 0), base.todayLevel]], palette.series[0]),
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
        regions(
          sheets.map(({ times, bands }) => outline(times.map(at), bands, span, levels)),
          color,
        ),
        ...(underlay ?? []),
        ...boundaryLines(view, date, color, palette),
        rules('yAxis', [view.strike], palette.muted, 'dotted'),
        rules('xAxis', view.dividendTimes.map(at), palette.series[1], 'dotted'),
        todayDot(palette, [at(0), view.todayLevel]),
      ],
    },
  };
}

/** The boundary's speed has no limit at expiry, so the axis follows it for this share of the option's life only. */
const STEADY_SHARE = 0.9;
/** Beyond these, a daily drift is only rounding. */
export const DRIFT_DECIMALS = 6;

export function driftPicture({ points }: TimeView, subject: Subject, palette: Palette): Picture {
  const life = points.at(-1)?.time ?? 0;
  const perDay = points.map(({ dTime }) =>
    dTime === null ? null : Number((dTime / DAYS_PER_YEAR).toFixed(DRIFT_DECIMALS)),
  );
  const steady = perDay.flatMap((speed, i) => (speed !== null && points[i].time <= STEADY_SHARE * life ? [speed] : []));
  if (steady.length === 0) return nothingToDraw('This boundary has no derivative by time.');
  const xs = points.map((point) => instant(subject.date, point.time));
  const unit = `${subject.currency} per day`;
  return {
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf(xs)),
      yAxis: valueAxis(palette, unit, rangeOf([0, ...steady], 0.1)),
      tooltip: axisTip(palette, xs, (i) => ({
        title: dayOf(subject, points[i].time),
        rows: [[unit, significant(perDay[i])]],
      })),
      series: line(
        xs.map((x, i) => [x, perDay[i]]),
        palette.series[0],
      ),
    },
  };
}
