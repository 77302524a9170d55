/** The boundary against the mix of two assets: slices at a few dates, and the first one's slope and curvature. */
import { percent, significant } from '../../../src-main/common/numbers.ts';
import {
  describeEdge,
  reliabilityKeys,
  edgeLines,
  levelRange,
  levelTitle,
  NEVER_EXERCISED,
  type Subject,
} from '../../boundary/edges.ts';
import { asPercent, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { rules, todayDot, todayKey } from '../../charts/marks.ts';
import { nothingToDraw, type LegendKey, type Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { MixView } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';
import { frameLabel } from '../frames.ts';

/** The slices drawn, as shares of the time to the last one. They crowd late, where the boundary moves most. */
const SLICE_SHARES = [0, 0.5, 0.8, 0.95];
/** The boundary's Greeks by the mix are shown for a change of one percentage point. */
export const MIX_POINT = 0.01;

export function shareTitle({ asset, against }: MixView, { names }: Subject): string {
  return `${names[asset]} share of ${names[asset]} + ${against === 'strike' ? 'strike' : names[against]}`;
}

/** Where exercise comes in windows, the slices are their openings: later in one the boundary is on its way down. */
function slicesOf({ times, edges }: MixView): number[] {
  const drawable = times.map((_, i) => i).filter((i) => edges[i].some(Boolean));
  const openings = drawable.filter((i) => !drawable.includes(i - 1));
  const choices = openings.length >= SLICE_SHARES.length ? openings : drawable;
  if (choices.length <= SLICE_SHARES.length) return choices;
  const last = times[times.length - 1];
  const nearest = (time: number) =>
    choices.reduce((best, i) => (Math.abs(times[i] - time) < Math.abs(times[best] - time) ? i : best));
  return [...new Set(SLICE_SHARES.map((share) => nearest(share * last)))];
}

const shareAxis = (view: MixView, subject: Subject, palette: Palette) =>
  valueAxis(palette, shareTitle(view, subject), rangeOf([...view.shares, view.todayShare]), asPercent);

export function mixPicture(view: MixView, subject: Subject, palette: Palette): Picture {
  const slices = slicesOf(view).map((i, order) => ({
    edges: view.edges[i],
    label: frameLabel(view.times, i, subject),
    color: palette.series[order],
  }));
  if (slices.length === 0) return nothingToDraw(NEVER_EXERCISED);
  const edges = slices.flatMap((slice) => slice.edges);
  const { keys, caution } = reliabilityKeys(edges, palette);
  return {
    caution,
    legend: [
      ...slices.map(({ label, color }): LegendKey => ({ mark: 'line', label, color })),
      todayKey(palette, 'Today’s mix and level'),
      ...keys,
    ],
    option: {
      ...frame(palette),
      xAxis: shareAxis(view, subject, palette),
      yAxis: valueAxis(palette, levelTitle(subject), levelRange(edges, view.todayLevel)),
      tooltip: axisTip(palette, view.shares, (i) => ({
        title: `${shareTitle(view, subject)}: ${percent(view.shares[i])}`,
        rows: slices.map((slice) => [slice.label, describeEdge(slice.edges[i])]),
      })),
      series: [
        ...slices.flatMap((slice, i) => edgeLines(view.shares, slice.edges, slice.color, palette, i === 0 ? 2.5 : 1.5)),
        todayDot(palette, [view.todayShare, view.todayLevel]),
      ],
    },
  };
}

export function mixGreekPicture(
  view: MixView,
  greek: 'slope' | 'curvature',
  subject: Subject,
  palette: Palette,
): Picture {
  const order = greek === 'slope' ? 1 : 2;
  const values = view[greek].map((value) => (value === null ? null : value * MIX_POINT ** order));
  if (values.every((value) => value === null)) return nothingToDraw(`The boundary has no ${greek} in this slice.`);
  const unit = `${subject.currency} per point${order === 2 ? '²' : ''}`;
  // A derivative is no better than the stretch of boundary that it was taken from.
  const curve = values.map((level, i) =>
    level === null ? null : { level, error: 0, reliable: view.edges[0][i]?.reliable ?? false },
  );
  return {
    legend: [{ mark: 'dashed', color: palette.marker, label: 'Today’s mix' }, ...reliabilityKeys(curve, palette).keys],
    option: {
      ...frame(palette),
      xAxis: shareAxis(view, subject, palette),
      yAxis: { ...valueAxis(palette, unit), scale: false },
      tooltip: axisTip(palette, view.shares, (i) => ({
        title: `${shareTitle(view, subject)}: ${percent(view.shares[i])}`,
        rows: [[unit, significant(values[i])]],
      })),
      series: [
        ...edgeLines(view.shares, curve, palette.series[0], palette),
        rules('xAxis', [view.todayShare], palette.marker, 'dashed'),
      ],
    },
  };
}
