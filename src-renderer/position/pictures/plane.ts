/** The exercise region in the plane of two spots, on one date. */
import { frame, valueAxis } from '../../charts/axes.ts';
import { line, regions, todayDot, todayKey, type XY } from '../../charts/marks.ts';
import type { LegendKey, Palette, Picture } from '../../charts/picture.ts';
import { crosshair } from '../../charts/tooltip.ts';
import type { PlaneView } from '../../service/types.ts';
import { dayOf, doubtfulLine, doubts, regionKey, type Subject } from './edges.ts';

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
export const firstWithRegion = ({ frames }: PlaneView) => frames.findIndex(({ sheets }) => sheets.length > 0);

function reachNote(view: PlaneView, frameIndex: number, subject: Subject): string {
  const { time, sheets } = view.frames[frameIndex];
  const day = dayOf(subject, time);
  if (sheets.length === 0) return `Exercising on ${day} is not optimal at any of these spots.`;
  const isFirst = frameIndex > 0 && frameIndex === firstWithRegion(view);
  return isFirst ? `This is ${day}, not today. On the earlier dates none of these spots is in the region.` : '';
}

export function planePicture(view: PlaneView, frameIndex: number, subject: Subject, palette: Palette): Picture {
  const { sheets, edges } = view.frames[frameIndex];
  const [first] = view.frames;
  const earlier = frameIndex > 0 ? first.edges.filter((edge) => edge.reliable) : [];
  const color = palette.series[0];
  const spotTitle = (asset: number) => `${subject.names[asset]} spot (${subject.currency})`;
  const earlierKey: LegendKey = { mark: 'dotted', color, label: `Boundary on ${dayOf(subject, first.time)}` };
  const { keys, caution } = doubts(edges, palette);
  return {
    caution: [reachNote(view, frameIndex, subject), caution].join(' ').trim(),
    legend: [regionKey(palette), todayKey(palette, 'Today’s spots'), ...(earlier.length ? [earlierKey] : []), ...keys],
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, spotTitle(view.first), view.firstRange),
      yAxis: valueAxis(palette, spotTitle(view.second), view.secondRange),
      tooltip: crosshair(palette),
      series: [
        regions(sheets.map(withHoles), color),
        ...earlier.map(({ points }) => line(points, color, 'dotted', 1.2)),
        ...edges.map(({ points, reliable }) => (reliable ? line(points, color) : doubtfulLine(points, palette))),
        todayDot(palette, view.today),
      ],
    },
  };
}
