/** The exercise region in the plane of two spots, with the other assets held at today's. */
import { isLinear, leaderGains, type Payoff } from '../payoffs/payoff.ts';
import { atTheMoney, type Line } from './line.ts';
import { outline, runsOf, type Vertex } from './outline.ts';
import { evenly, FARTHEST_IN_VIEW, spotRange, steadyRange } from './ranges.ts';
import type { Crossing, ViewContext, BoundaryLocator } from './locator.ts';
import { frameMoments, spread, type Moment } from './times.ts';
import type { PlaneRequest, PlaneView, Point } from './types.ts';
import { UNKNOWN_UNCERTAINTY, sampleSparsely } from './uncertainty.ts';

const FRAMES = 13;
const NODES = 64;
/** The anchors are a grid with this many nodes a side. */
const ANCHOR_NODES = 3;
const INITIAL_NODES = 12;
/** An edge is brought into view if it is no more than this many times as far as the nearest. */
const FARTHER = 2;

type Frame = PlaneView['frames'][number];

/** The plane's two assets in the problem's order; −1 for one that it leaves out. */
type Axes = [number, number];

/** The edges near today on `lines`, nearest first. The second of a basket's two boundaries counts as near. */
function nearEdges(initial: BoundaryLocator, lines: readonly Line[], time: number): Crossing[] {
  const found = lines
    .flatMap((line) => initial.crossings(time, line))
    .filter(({ u }) => Math.abs(u) <= FARTHEST_IN_VIEW)
    .sort((a, b) => Math.abs(a.u) - Math.abs(b.u));
  return found.filter(
    ({ line, u }) =>
      (isLinear(initial.problem.payoff) && line === found[0].line) || Math.abs(u) <= FARTHER * Math.abs(found[0].u),
  );
}

/** For each axis, the log moves to the near edges of the first frame that has any, and to the nearest of the last. */
function interests(initial: BoundaryLocator, axes: Axes, moments: readonly Moment[]): number[][] {
  const moving = axes.filter((asset) => asset >= 0);
  const lines: Line[] = [...moving.map((asset) => [asset]), moving].map((assets) => ({
    origin: initial.today,
    assets,
  }));
  const frames = moments.map(({ asked }) => nearEdges(initial, lines, asked)).filter((edges) => edges.length > 0);
  const points =
    frames.length > 0
      ? [...frames[0], frames[frames.length - 1][0]]
      : lines.map((line) => ({ line, u: atTheMoney(initial.problem.payoff, line) }));
  return axes.map((asset) => points.filter(({ line }) => line.assets.includes(asset)).map(({ u }) => u));
}

/**
 * A put on the minimum or a call on the maximum is never exercised early where two assets tie for the lead, so each
 * leader has a sheet of its own. The gap between sheets can be narrower than a cell: they are outlined one by one.
 */
function sheetFilters(payoff: Payoff, axes: Axes): ((spots: number[]) => boolean)[] {
  if (!leaderGains(payoff)) return [() => true];
  const leadingAxis = (spots: number[]): number => {
    const level = payoff.level(spots);
    return axes.findIndex((asset) => payoff.weights[asset] * spots[asset] === level);
  };
  return [0, 1, -1].map((axis) => (spots) => leadingAxis(spots) === axis);
}

/** Cuts a run of the boundary where it turns from reliable to unreliable. A segment is as good as its worse end. */
function edgesAlong(run: Vertex[], tolerance: number, uncertainty: (point: Point) => number): Frame['edges'] {
  const uncertainties = sampleSparsely(run, tolerance, ({ point, kind }) =>
    kind === 'edge' ? uncertainty(point) : UNKNOWN_UNCERTAINTY,
  );
  const good = run.map(({ kind }, k) => kind === 'edge' && uncertainties[k] <= tolerance);
  const edges: Frame['edges'] = [];
  for (let k = 1; k < run.length; k++) {
    const reliable = good[k - 1] && good[k];
    const last = edges.at(-1);
    if (last?.reliable === reliable) last.points.push(run[k].point);
    else edges.push({ points: [run[k - 1].point, run[k].point], reliable });
  }
  return edges;
}

/** The ends and the middle of the boundary as the first solve draws it, in a few of the frames that have one. */
function pointsOnEdges(
  signedDistance: (time: number, point: Point) => number,
  moments: readonly Moment[],
  ranges: [number, number][],
): Point[] {
  const [xs, ys] = ranges.map((range) => evenly(range, INITIAL_NODES));
  const frames = moments.map(({ asked }) =>
    outline((point) => signedDistance(asked, point), xs, ys)
      .polygons.flat()
      .flatMap(runsOf),
  );
  const runs = spread(
    frames.filter((own) => own.length > 0),
    ANCHOR_NODES,
  ).flat();
  return runs.flatMap((run) => spread(run, ANCHOR_NODES).map(({ point }) => point));
}

export function planeView(context: ViewContext, request: PlaneRequest): PlaneView {
  const { first, second, firstFrameOnly, keepRanges } = request;
  const { problem, jobSpots } = context;
  const axes: Axes = [problem.jobIndex.indexOf(first), problem.jobIndex.indexOf(second)];
  const today: Point = [jobSpots[first], jobSpots[second]];
  const moments = frameMoments(problem, FRAMES).slice(0, firstFrameOnly ? 1 : undefined);
  const { locator: initial } = context.explore();
  const [firstRange, secondRange] = interests(initial, axes, moments).map((us, k) =>
    steadyRange(keepRanges?.[k], spotRange(problem, axes[k], today[k], us), today[k], us),
  );
  const spotsAt = ([x, y]: Point): number[] =>
    initial.today.map((spot, i) => (i === axes[0] ? x : i === axes[1] ? y : spot));
  const anchors = initial.solvesEachAnchor
    ? pointsOnEdges((time, point) => initial.signedDistance(time, spotsAt(point)), moments, [firstRange, secondRange])
    : evenly(firstRange, ANCHOR_NODES).flatMap((x) => evenly(secondRange, ANCHOR_NODES).map((y): Point => [x, y]));
  const { locator } = context.explore(anchors.map(spotsAt));

  const [xs, ys] = [evenly(firstRange, NODES), evenly(secondRange, NODES)];
  const frame = ({ time, asked }: Moment): Frame => {
    const polygons = sheetFilters(problem.payoff, axes).flatMap((belongs) => {
      const signedDistance = (point: Point): number => {
        const spots = spotsAt(point);
        return belongs(spots) ? locator.signedDistance(asked, spots) : Infinity;
      };
      const { polygons, complete } = outline(signedDistance, xs, ys);
      if (!complete) locator.incomplete = true;
      return polygons;
    });
    const uncertainty = (point: Point): number => locator.uncertainty({ time: asked, spots: spotsAt(point) });
    return {
      time,
      sheets: polygons.map((rings) => rings.map((ring) => ring.map(({ point }) => point))),
      edges: polygons
        .flat()
        .flatMap(runsOf)
        .flatMap((run) => edgesAlong(run, locator.tolerance, uncertainty)),
    };
  };
  return { kind: 'plane', first, second, firstRange, secondRange, today, frames: moments.map(frame) };
}
