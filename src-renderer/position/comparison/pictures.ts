/** The methods' boundaries on one chart, and how far each lies from the first. */
import { axisTime } from '../../../src-main/common/dates.ts';
import { significant } from '../../../src-main/common/numbers.ts';
import {
  dayOf,
  describeEdge,
  reliabilityKeys,
  levelRange,
  levelTitle,
  NEVER_EXERCISED,
  type Subject,
} from '../../boundary/edges.ts';
import { boundaryLines, steadyEdges } from '../../boundary/time.ts';
import { dateAxis, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { brokenLine, dots, rules, todayDot, todayKey, type LinePoint, type XY } from '../../charts/marks.ts';
import { nothingToDraw, type LegendKey, type Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { Edge, MethodRow, TimeView } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';
import { labelOf, METHODS } from '../../ticket/choices.ts';

const TIME_MARGIN = 0.015;
/** In pixels. Each line is thinner than the one under it, so that lines that agree can all be seen. */
const [WIDEST, NARROWING] = [5, 0.8];

export interface Curve {
  label: string;
  /** The method's place among all of them, which fixes its colour. */
  place: number;
  view: TimeView;
}

/** Boundaries found by moving other names than the first one's are of another slice, and are not drawn with it. */
export function curvesOf(rows: MethodRow[]): Curve[] {
  const curves = rows.flatMap((row, place) =>
    row.state === 'valued' && row.boundary.state === 'drawn'
      ? [{ label: labelOf(METHODS, row.method), place, view: row.boundary.view }]
      : [],
  );
  return curves.filter(({ view }) => view.assets.join() === curves[0].view.assets.join());
}

const edgesAt = ({ bands }: TimeView['points'][number]): Edge[] =>
  bands.flatMap(({ from, to }) => [from, to]).filter((edge) => edge !== null);

const keyOf = ({ label, place }: Curve, palette: Palette): LegendKey => ({
  mark: 'line',
  color: palette.series[place],
  label,
});

/** The same moment in another view. At a jump there are two points of one time, matched in their order. */
function twinOf(view: TimeView, index: number, other: TimeView): TimeView['points'][number] | undefined {
  const { time } = view.points[index];
  const rank = index - view.points.findIndex((point) => point.time === time);
  return other.points.filter((point) => point.time === time).at(rank);
}

export function overlayPicture(curves: Curve[], subject: Subject, palette: Palette): Picture {
  const edges = curves.flatMap(({ view }) => view.points.flatMap(edgesAt));
  if (edges.length === 0) return nothingToDraw(NEVER_EXERCISED);
  const at = (years: number) => axisTime(subject.date, years);
  const { view: first } = curves.reduce((a, b) => (b.view.points.length < a.view.points.length ? b : a));
  const xs = first.points.map(({ time }) => at(time));
  const { keys } = reliabilityKeys(edges, palette);
  const lines = curves.flatMap(({ view, place }, order) => {
    // An unreliable stretch is dashed, but keeps its colour: it must still be known as this method's.
    const color = palette.series[place];
    return boundaryLines(view, subject.date, color, { ...palette, lineStrong: color }, WIDEST - NARROWING * order);
  });
  const describe = (index: number, { view }: Curve) => {
    const twin = twinOf(first, index, view);
    return twin ? edgesAt(twin).map(describeEdge).join('; ') || 'none' : 'not sampled';
  };
  return {
    legend: [...curves.map((curve) => keyOf(curve, palette)), todayKey(palette, 'Today'), ...keys],
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf([at(0), ...xs], TIME_MARGIN)),
      yAxis: valueAxis(
        palette,
        levelTitle(subject),
        levelRange(
          curves.flatMap(({ view }) => steadyEdges(view)),
          first.todayLevel,
          first.strike,
        ),
      ),
      tooltip: axisTip(palette, xs, (index) => ({
        title: dayOf(subject, first.points[index].time),
        rows: curves.map((curve) => [curve.label, describe(index, curve)]),
      })),
      series: [...lines, todayDot(palette, [at(0), first.todayLevel])],
    },
  };
}

/** At each of the reference's moments, the other's largest gap over their edges. Nothing is interpolated. */
export function gapsFrom(reference: TimeView, other: TimeView): (number | null | undefined)[] {
  return reference.points.map((point, index) => {
    const twin = twinOf(reference, index, other);
    if (!twin) return undefined;
    const [ours, theirs] = [edgesAt(point), edgesAt(twin)];
    if (ours.length === 0 || ours.length !== theirs.length) return null;
    const gaps = ours.map(({ level }, k) => theirs[k].level - level);
    return gaps.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  });
}

export function gapPicture([reference, ...others]: Curve[], subject: Subject, palette: Palette): Picture {
  const gaps = others.map(({ view }) => gapsFrom(reference.view, view));
  if (!gaps.flat().some((gap) => typeof gap === 'number')) return nothingToDraw('It takes two boundaries to compare.');
  const { points, discrete } = reference.view;
  const xs = points.map(({ time }) => axisTime(subject.date, time));
  const series = others.flatMap(({ place }, k) => {
    const data = gaps[k].flatMap((gap, index): LinePoint[] => (gap === undefined ? [] : [[xs[index], gap]]));
    const known = data.filter((point): point is XY => point[1] !== null);
    return discrete ? [dots(known, palette.series[place])] : brokenLine(data, palette.series[place]);
  });
  return {
    legend: others.map((curve) => keyOf(curve, palette)),
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf([axisTime(subject.date, 0), ...xs], TIME_MARGIN)),
      yAxis: valueAxis(palette, `Difference (${subject.currency})`),
      tooltip: axisTip(palette, xs, (index) => ({
        title: dayOf(subject, points[index].time),
        rows: others.map(({ label }, k) => [label, significant(gaps[k][index], 2)]),
      })),
      series: [rules('yAxis', [0], palette.series[reference.place], 'solid'), ...series],
    },
  };
}
