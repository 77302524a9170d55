/**
 * What the projection misses. With L the true generator, L̄ the projected one and τ the time at which the grid's policy
 * exercises, Itô's formula gives that policy's value in the true model:
 *
 *     V(S₀) + C,     C = E ∫₀^τ e^(−∫r) (L − L̄)V dt
 *
 * The integrand has no martingale noise and a conditional mean near zero, so a few thousand paths are enough. A path's
 * chance of not having stopped takes the place of τ, which makes C smooth in the spots.
 */
import type { GridSolution, Keeping, Kept, Snapshot } from './grid.ts';
import { doubles, floats, kernel } from './kernel.ts';
import type { Numbering } from './mesh.ts';
import { pathNodes, type PathNode } from './nodes.ts';
import type { Paths, Run } from './paths.ts';
import type { Interval } from './schedule.ts';

/** A solved projection, with all that paths need. */
export interface Projection {
  paths: Paths;
  intervals: readonly Interval[];
  fits: readonly Float32Array[];
  /** With fields wherever a node may lie: see `keepingFor`. */
  grid: GridSolution;
}

export interface SolvedNode extends PathNode {
  snapshot: Snapshot;
  fields: Float32Array;
}

/** One batch's means, as fractions of the notional and discounted to the start. */
export interface BatchSums {
  /** C, by scenario. */
  corrections: Float64Array;
  /** The same with each time's term multiplied by that time. */
  timed: Float64Array;
  /** E ∫ (P·V_P + Q·V_Q − V) dt */
  rho: number;
  /** About what the grid's policy gives up against the best. */
  policyLoss: number;
  /** What the dual adds to V(S₀). */
  dual: number;
  /** E ∫ σᵢSᵢ·σⱼSⱼ·Vᵢⱼ dt for each j < i, by i. Only if asked for. */
  pairs: Float64Array;
}

/** As in kernels/assembly/projection/walk.ts. */
const STOPPING = { start: 0, notAtAll: 1, byTouching: 2, sinceOpening: 3, byChoice: 4 };
const OTHER_SUMS = 3;
/** A choice is blurred over the deviation of this fraction of the steps beside it. */
const BLUR = 0.25;
/** Keeps a place inside the last cell. */
const INSIDE = 1e-3;

/** Fields for the nodes of each count of `parts`; and edges at every step, if asked for. */
export function keepingFor(
  intervals: readonly Interval[],
  steps: number,
  parts: readonly number[],
  otherwise: Kept,
): Keeping {
  return (interval, step) => {
    if (step === 0)
      return interval === 0 ? 'fields' : intervals[interval - 1].endsInOpening ? 'fieldsIfExercised' : otherwise;
    if (step === steps) return 'fieldsIfExercised';
    return parts.some((count) => ((2 * count * step) / steps) % 2 === 1) ? 'fields' : otherwise;
  };
}

/** The nodes that cut each interval into `parts`. */
export function solvedNodes({ paths, intervals, grid }: Projection, parts: number): SolvedNode[] {
  const { steps } = grid;
  const snapshots = new Map(grid.snapshots.map((own) => [own.interval * (steps + 1) + own.step, own]));
  const snapshotAt = (interval: number, fraction: number): Snapshot | undefined =>
    snapshots.get(interval * (steps + 1) + fraction * steps);
  return pathNodes(
    paths.portfolios.problem,
    intervals,
    parts,
    (k, fraction) => snapshotAt(k, fraction)?.edges !== undefined,
  ).flatMap((node) => {
    const snapshot = snapshotAt(node.interval, node.fraction);
    return snapshot?.fields ? [{ ...node, snapshot, fields: snapshot.fields }] : [];
  });
}

function stoppingAt(last: SolvedNode, node: SolvedNode): number {
  if (!node.snapshot.edges) return STOPPING.notAtAll;
  if (node.from === node.to) return STOPPING.byChoice;
  return last.snapshot.edges ? STOPPING.byTouching : STOPPING.sinceOpening;
}

function axisTerms({ centre, core, step, middle, first, last }: Numbering): number[] {
  return [centre, 1 / core, 1 / step, middle, first, last - INSIDE];
}

export interface Walk extends Run {
  nodes: readonly SolvedNode[];
  spots: readonly number[];
  withPairs?: boolean;
  onNode?: (fraction: number) => void;
}

export function correct(projection: Projection, walk: Walk): BatchSums[] {
  const { paths, fits, grid } = projection;
  const { nodes, spots, bumps = [], withPairs = false } = walk;
  const { model, expiry } = paths.portfolios.problem;
  const run = kernel();
  paths.load({ ...walk, fieldFloats: nodes[0].fields.length });
  run.setLookup(paths.portfolios.isSpread, grid.mesh.mixes.length);
  floats('axes', 13).set([...axisTerms(grid.mesh.rows), ...axisTerms(grid.mesh.lines)], 1);
  const starts = spots.map((spot, i) => Math.log(spot / model.assets[i].spot));
  [...starts, ...bumps.map(({ asset, logSpot }) => starts[asset] + logSpot)].forEach((x, slot) =>
    run.setStart(slot, x),
  );

  const origin = nodes[0].time;
  paths.follow(walk, (k) => {
    const { time, interval, from, to, fields } = nodes[k];
    const last = nodes[Math.max(k - 1, 0)];
    const stopping = k === 0 ? STOPPING.start : stoppingAt(last, nodes[k]);
    const around = (nodes.at(k + 1)?.time ?? time) - last.time;
    const elapsed = stopping === STOPPING.byChoice ? BLUR * around : time - last.time;
    floats('fit', fits[interval].length).set(fits[interval]);
    floats('nodeFields', fields.length).set(fields);
    run.setNode(
      stopping,
      elapsed,
      to - Math.max(from, origin),
      Math.exp(-model.rate.integral(origin, time)),
      expiry - time,
    );
    run.correctNode(time - origin, withPairs);
    walk.onNode?.(k / nodes.length);
  });
  run.closeDual();

  const count = 1 + (walk.scenarios?.length ?? 0);
  const length = 2 * count + OTHER_SUMS + (spots.length * (spots.length - 1)) / 2;
  const sums = doubles('sums', walk.batches * length).slice();
  return Array.from({ length: walk.batches }, (_, batch) => {
    const own = sums.subarray(batch * length, (batch + 1) * length);
    return {
      corrections: own.subarray(0, count),
      rho: own[count],
      policyLoss: own[count + 1],
      dual: own[count + 2],
      timed: own.subarray(count + OTHER_SUMS, 2 * count + OTHER_SUMS),
      pairs: own.subarray(2 * count + OTHER_SUMS),
    };
  });
}
