/** The exercise region in the plane of two spots, on one date. */
import {
  BASE_WIDTH,
  baseKey,
  colorOf,
  dayOf,
  unreliableLine,
  reliabilityKeys,
  regionKey,
  type Subject,
} from '../../boundary/edges.ts';
import { frame, valueAxis } from '../../charts/axes.ts';
import { dots, line, regions, todayDot, todayKey, type XY } from '../../charts/marks.ts';
import type { Picture } from '../../charts/picture.ts';
import { crosshair } from '../../charts/tooltip.ts';
import type { PlaneView } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

const runsClockwise = (ring: XY[]) =>
  ring.reduce((area, [x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    return area + x * nextY - nextX * y;
  }, 0) < 0;

/** One path for a sheet. Each hole is reached by a seam and wound against the outline, so that it is left unfilled. */
export function withHoles([outline, ...holes]: XY[][]): XY[] {
  const seamed = holes.flatMap((hole) => {
    const ring = runsClockwise(hole) === runsClockwise(outline) ? hole.toReversed() : hole;
    return [outline[0], ...ring, ring[0]];
  });
  return [...outline, ...seamed, outline[0]];
}

/** In a large basket, two names alone often cannot reach the region until late. −1 if they never do. */
const firstWithRegion = ({ frames }: PlaneView) => frames.findIndex(({ sheets }) => sheets.length > 0);

function reachNote(view: PlaneView, frameIndex: number, subject: Subject): string {
  const { time, sheets } = view.frames[frameIndex];
  const day = dayOf(subject, time);
  if (sheets.length === 0) return `Exercising on ${day} is not optimal at any of these spots.`;
  const isFirst = frameIndex > 0 && frameIndex === firstWithRegion(view);
  return isFirst ? `This is ${day}, not today. On the earlier dates none of these spots is in the region.` : '';
}

/** What a frame is compared with: in a what-if the book's own first frame, and otherwise this view's. */
function underlayOf(view: PlaneView, frameIndex: number, subject: Subject, palette: Palette, base?: PlaneView) {
  const color = palette.series[0];
  const [first] = (base ?? view).frames;
  const edges = base || frameIndex > 0 ? first.edges.filter((edge) => edge.reliable) : [];
  const mark = base ? 'line' : 'dotted';
  const label = base ? 'Book’s boundary' : `Boundary on ${dayOf(subject, first.time)}`;
  const lines = edges.map(({ points }) => line(points, color, base ? 'solid' : 'dotted', BASE_WIDTH));
  const keys = edges.length > 0 ? [baseKey(palette, label, mark)] : [];
  if (!base) return { series: lines, keys };
  return { series: [...lines, dots([base.today], color)], keys: [...keys, baseKey(palette, 'Today’s spots', 'dot')] };
}

export function planePicture(
  view: PlaneView,
  frameIndex: number,
  subject: Subject,
  palette: Palette,
  base?: PlaneView,
): Picture {
  const { sheets, edges } = view.frames[frameIndex];
  const underlay = underlayOf(view, frameIndex, subject, palette, base);
  const color = colorOf(subject, palette);
  const spotTitle = (asset: number) => `${subject.names[asset]} spot (${subject.currency})`;
  const spotsKey = todayKey(palette, subject.baseDate ? 'What-if spots' : 'Today’s spots');
  const { keys, caution } = reliabilityKeys(edges, palette);
  return {
    caution: [reachNote(view, frameIndex, subject), caution].join(' ').trim(),
    legend: [regionKey(color), spotsKey, ...underlay.keys, ...keys],
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, spotTitle(view.first), view.firstRange),
      yAxis: valueAxis(palette, spotTitle(view.second), view.secondRange),
      tooltip: crosshair(palette),
      series: [
        regions(sheets.map(withHoles), color),
        ...underlay.series,
        ...edges.map(({ points, reliable }) => (reliable ? line(points, color) : unreliableLine(points, palette))),
        todayDot(palette, view.today),
      ],
    },
  };
}
