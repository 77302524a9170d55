/** The outline of the set where a function of the plane is at most 0: marching squares, then a root for each vertex. */
import { contours } from 'd3-contour';
import { edgeBetween } from './scan.ts';
import type { Point } from './types.ts';

export interface Vertex {
  point: Point;
  /** `frame`: the picture ends here. `uncovered`: the function is NaN just beyond. */
  kind: 'edge' | 'frame' | 'uncovered';
}

/** The first vertex is repeated at the end. */
export type Ring = Vertex[];

/** One polygon for each connected piece, its outline and then its holes; `complete` unless the function had a NaN. */
export function outline(
  f: (point: Point) => number,
  xs: readonly number[],
  ys: readonly number[],
): { polygons: Ring[][]; complete: boolean } {
  const values = ys.flatMap((y) => xs.map((x) => f([x, y])));

  /** d3 puts node (i, j) at (i + ½, j + ½), and a vertex midway between two nodes, or half a cell outside the last. */
  function vertexAt([x, y]: number[]): Vertex {
    const [a, b] = [Math.floor, Math.ceil].map((round) => {
      const i = Math.min(Math.max(round(x - 0.5), 0), xs.length - 1);
      const j = Math.min(Math.max(round(y - 0.5), 0), ys.length - 1);
      return { x: xs[i], y: ys[j], value: values[j * xs.length + i] };
    });
    if (a.x === b.x && a.y === b.y) return { point: [a.x, a.y], kind: 'frame' };
    const along = (fraction: number): Point => [a.x + fraction * (b.x - a.x), a.y + fraction * (b.y - a.y)];
    const { u, covered } = edgeBetween(
      (fraction) => f(along(fraction)),
      { u: 0, value: a.value },
      { u: 1, value: b.value },
    );
    return { point: along(u), kind: covered ? 'edge' : 'uncovered' };
  }

  const inside = values.map((value) => Number(value <= 0));
  const { coordinates } = contours().size([xs.length, ys.length]).smooth(false).contour(inside, 0.5);
  return {
    polygons: coordinates.map((polygon) => polygon.map((ring) => ring.map(vertexAt))),
    complete: !values.some(Number.isNaN),
  };
}

/** The longest runs of a ring's vertices that lie off the frame. */
export function runsOf(ring: Ring): Vertex[][] {
  const start = ring.findIndex(({ kind }) => kind === 'frame');
  if (start < 0) return [ring];
  const runs: Vertex[][] = [];
  for (const vertex of [...ring.slice(start, -1), ...ring.slice(0, start)]) {
    if (vertex.kind === 'frame') runs.push([]);
    else runs[runs.length - 1].push(vertex);
  }
  return runs.filter((run) => run.length > 1);
}
