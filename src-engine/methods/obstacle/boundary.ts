/**
 * Turns an exercise decision into a distance from the exercise boundary at every node, in the logarithm of the
 * spot that reaches the boundary soonest: negative inside the region.
 *
 * On a Bermudan date or before a dividend, the excess of the continuation value over the gain passes through zero at
 * the boundary. Otherwise it only touches zero, like the square of the distance, and the boundary is the vertex of that
 * parabola.
 */
import { cellChange, type Grid } from './grid.ts';

/** The distance given to a node that no grid line joins to a boundary. */
export const FAR = 10;
/**
 * A line is too nearly parallel to the boundary to locate it if the excess rises by less than this fraction of the
 * most.
 */
const STEEP_ENOUGH = 0.6;

/**
 * The cells next to zero are too wide to show a parabola, and a boundary found in the first may lie well into the
 * second. It is put no lower than this far up the first, so that an uncertainty of its own size covers both.
 */
const FIRST_CELL = 0.95;

type Excess = Float32Array | Float64Array;

/** One line of the grid, along a spot axis. */
interface Line {
  nodes: Float64Array;
  /** The index in a field of the line's node j. */
  at: (j: number) => number;
}

/** The boundary between the exercised node `inside` and its neighbour in `direction`. */
function boundaryNear(
  { nodes, at }: Line,
  excess: Excess,
  inside: number,
  direction: number,
  touches: boolean,
): number {
  const [near, far] = [inside + direction, inside + 2 * direction];
  const rise = excess[at(near)];
  const cell = nodes[near] - nodes[inside];
  if (!touches) return nodes[inside] + (cell * excess[at(inside)]) / (excess[at(inside)] - rise);
  if (far < 0 || far >= nodes.length) return nodes[inside];
  const firstSlope = rise / cell;
  const secondSlope = (excess[at(far)] - rise) / (nodes[far] - nodes[near]);
  const curvature = (2 * (secondSlope - firstSlope)) / (nodes[far] - nodes[inside]);
  const offset = curvature > 0 ? cell / 2 - firstSlope / curvature : -cell / 2;
  // A region one node wide, as on a ridge, has a kink and no parabola: its node must stay inside.
  const behind = inside - direction;
  const isNarrow = behind < 0 || behind >= nodes.length || excess[at(behind)] >= 0;
  return nodes[inside] + cell * Math.max(offset / cell, isNarrow ? 1e-3 : -0.75);
}

interface Crossing {
  logPlace: number;
  /** +1 if holding is optimal above it, −1 if below. */
  direction: number;
}

function crossingsOn(line: Line, grid: Grid, excess: Excess, axis: number, spotAxes: number, touches: boolean) {
  const crossings: Crossing[] = [];
  const { nodes, at } = line;
  for (let j = 0; j < nodes.length - 1; j++) {
    if (excess[at(j)] < 0 === excess[at(j + 1)] < 0) continue;
    const [inside, direction] = excess[at(j)] < 0 ? [j, 1] : [j + 1, -1];
    const probe = at(Math.min(Math.max(inside + (touches ? 2 : 1) * direction, 0), nodes.length - 1));
    const changes = Array.from({ length: spotAxes }, (_, k) => cellChange(grid, excess, probe, k));
    const steep = changes[axis] >= STEEP_ENOUGH * Math.max(...changes);
    const place = Math.max(
      boundaryNear(line, excess, inside, direction, touches),
      nodes[1] * (touches ? FIRST_CELL : 0.5),
    );
    crossings.push({ logPlace: Math.log(place), direction: steep ? direction : 0 });
  }
  return crossings;
}

/** Where a crossing is nearer than what `distances` holds, takes it. One too flat to be located hides those beyond. */
function takeNearer(distances: Float32Array, { at }: Line, logs: Float64Array, crossings: Crossing[]): void {
  for (let j = 0, next = 0; j < logs.length; j++) {
    while (next < crossings.length && crossings[next].logPlace < logs[j]) next++;
    for (let c = Math.max(next - 1, 0); c <= next && c < crossings.length; c++) {
      const { logPlace, direction } = crossings[c];
      const distance = direction * (logs[j] - logPlace);
      if (direction !== 0 && Math.abs(distance) < Math.abs(distances[at(j)])) distances[at(j)] = distance;
    }
  }
}

/** The logarithms of a spot axis's nodes, with a stand-in for the node at zero. */
export function logNodes(nodes: Float64Array): Float64Array {
  return nodes.map((node) => Math.log(node || nodes[1] / 4));
}

/** On a grid of one axis during a period, the boundary of a region that has just one; otherwise undefined. */
export function soleBoundary(grid: Grid, excess: Excess): number | undefined {
  const crossings = crossingsOn({ nodes: grid.nodes[0], at: (j) => j }, grid, excess, 0, 1, true);
  return crossings.length === 1 ? Math.exp(crossings[0].logPlace) : undefined;
}

/** Undefined if exercising is optimal nowhere. During a period the excess `touches` zero. */
export function boundaryDistances(
  grid: Grid,
  excess: Excess,
  spotAxes: number,
  touches: boolean,
): Float32Array | undefined {
  if (!excess.some((entry) => entry < 0)) return undefined;
  const distances = new Float32Array(grid.size);
  for (let p = 0; p < grid.size; p++) distances[p] = excess[p] < 0 ? -FAR : FAR;
  for (let axis = 0; axis < spotAxes; axis++) {
    const [nodes, stride] = [grid.nodes[axis], grid.strides[axis]];
    const logs = logNodes(nodes);
    for (let block = 0; block < grid.size; block += stride * nodes.length) {
      for (let start = block; start < block + stride; start++) {
        const line = { nodes, at: (j: number) => start + j * stride };
        const crossings = crossingsOn(line, grid, excess, axis, spotAxes, touches);
        if (crossings.length > 0) takeNearer(distances, line, logs, crossings);
      }
    }
  }
  return distances;
}
