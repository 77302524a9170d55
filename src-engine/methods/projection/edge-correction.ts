/**
 * Moves the projected boundary to the true model's. Next to the edge, adding the correction C to the premium W is to
 * first order the same as moving W, and so the edge, outward by
 *
 *     δ = −C / (∂W/∂n),     with n the logarithm of the ratio w.
 *
 * Under continuous exercise both vanish at the edge itself, so paths start a little outside it. δ is measured at a few
 * moments, and carried between them in proportion to the edge's distance from the strike, as a change of volatility is.
 */
import { estimateOf } from '../../simulation/statistics.ts';
import { correct, solvedNodes, sparseNodes, type Projection, type SolvedNode } from './correction.ts';
import { edgeIn } from './edges.ts';
import { fieldAt, FIELDS } from './fields.ts';
import type { Spots } from './portfolios.ts';
import { BATCHES, BOUNDARY_SCHEMES } from './schemes.ts';

/** Paths start this many of the remaining life's deviations outside the edge, and again twice as far, to extrapolate. */
const OFFSET = 0.2;
/** δ's scale is never taken below this many deviations, as where an edge lies at the strike. */
const LEAST_SCALE = 0.5;
/** The first edge is the one that is traded on. */
const FIRST_PATHS = 4;
const STREAM = 0xed;

/** A place from which to measure δ. */
export interface Probe {
  nodes: SolvedNode[];
  spots: number[];
  /** n there, less n at the edge. */
  offset: number;
  /** ∂W/∂n there. */
  slope: number;
}

function deviationFrom({ grid, paths }: Projection, time: number): number {
  return grid.mesh.axes.level.deviation * Math.sqrt(1 - time / paths.portfolios.problem.expiry);
}

export function premiumSlope(
  { paths: { portfolios }, grid }: Projection,
  { fields }: SolvedNode,
  spots: Spots,
): number {
  const point = portfolios.pointAt(spots);
  const field = (index: number): number => fieldAt(grid.mesh, fields, point, index);
  const [slope, amount] = portfolios.isSpread
    ? [field(FIELDS.byP), point.p]
    : [field(FIELDS.byP) + field(FIELDS.byQ), point.p + point.q];
  return portfolios.orientation * slope + amount;
}

/** On the ray through `spots`, at the first of the nodes. */
export function probeOf(projection: Projection, nodes: SolvedNode[], spots: Spots, multiple = 1): Probe {
  const { portfolios } = projection.paths;
  const [near] = edgeIn(portfolios, projection.grid.mesh, nodes[0].snapshot, portfolios.pointAt(spots).mix);
  const isChoice = nodes[0].fraction === 1 || portfolios.problem.exercise.style === 'bermudan';
  const offset = OFFSET * deviationFrom(projection, nodes[0].time) * (isChoice ? (multiple - 1) / 2 : multiple);
  const start = portfolios.onRay(spots, portfolios.orientation * (Math.log(near) + offset));
  return { nodes, spots: start, offset, slope: premiumSlope(projection, nodes[0], start) };
}

interface Measured {
  time: number;
  /** δ over its scale, and how far that may be off. */
  shift: number;
  error: number;
}

export class EdgeCorrection {
  private readonly projection: Projection;
  private readonly spots: Spots;
  private readonly nodes: SolvedNode[];
  /** Where δ is measured, among the nodes. */
  private readonly places: number[];
  private readonly measured: (Measured | undefined)[] = [];

  /** Each δ is measured when it is first needed. */
  constructor(projection: Projection, spots: Spots) {
    const { portfolios } = projection.paths;
    const { expiry, accuracy } = portfolios.problem;
    const count = BOUNDARY_SCHEMES[accuracy].corrections;
    const { mix } = portfolios.pointAt(spots);
    this.projection = projection;
    this.spots = spots;
    this.nodes = solvedNodes(projection, 1);
    const ratios = this.nodes.map(({ snapshot }) => edgeIn(portfolios, projection.grid.mesh, snapshot, mix)[0]);
    // An edge that plunges before an ex-date says little of the others, so each stretch gives the top of its first tooth.
    const highest = Math.max(...ratios);
    const places = new Map<number, number>();
    this.nodes.forEach(({ time, from, to }, k) => {
      const stretch = time === 0 ? -1 : Math.floor((count * time) / expiry);
      const isTop = k === 0 || from === to || ratios[k] >= ratios[k - 1];
      const isWorthIt =
        ratios[k] > highest / 10 &&
        k < this.nodes.length - 1 &&
        !(time > 0 && stretch === 0 && places.size > 0 && from < to);
      if (isTop && isWorthIt && !places.has(stretch)) places.set(stretch, k);
    });
    this.places = [...places.values()];
  }

  /** δ for an edge at the ratio `near`, and how far it may be off. */
  at(time: number, near: number): { shift: number; error: number } {
    const { places, nodes } = this;
    if (places.length === 0) return { shift: 0, error: Infinity };
    const index = Math.max(
      places.findLastIndex((place) => nodes[place].time <= time + 1e-8),
      0,
    );
    const before = this.measure(index);
    const scale = this.scaleAt(time, near);
    if (Math.abs(time - before.time) <= 1e-8 || places.length === 1)
      return { shift: scale * before.shift, error: scale * before.error };
    const other = this.measure(index + (index + 1 < places.length ? 1 : -1));
    const fraction = (time - before.time) / (other.time - before.time);
    const weight = Math.max(fraction, 0);
    const between = Math.min(Math.abs(fraction * (1 - weight)), 1) * Math.abs(other.shift - before.shift);
    return {
      shift: scale * (before.shift + weight * (other.shift - before.shift)),
      error: scale * (before.error + weight * (other.error - before.error) + between),
    };
  }

  private scaleAt(time: number, near: number): number {
    return Math.hypot(Math.log(near), LEAST_SCALE * deviationFrom(this.projection, time));
  }

  private measure(index: number): Measured {
    return (this.measured[index] ??= this.measureFrom(
      sparseNodes(this.projection, this.places[index]),
      index === 0 ? FIRST_PATHS : 1,
    ));
  }

  private measureFrom(nodes: SolvedNode[], effort: number): Measured {
    const { projection, spots } = this;
    const { portfolios } = projection.paths;
    const paths = effort * BOUNDARY_SCHEMES[portfolios.problem.accuracy].correctionPaths;
    const probes = [1, 2].map((multiple) => probeOf(projection, nodes, spots, multiple));
    const [first, second] = probes.map((probe) => {
      const sums = correct(projection, { nodes, spots: probe.spots, batches: BATCHES, paths, stream: [STREAM] });
      return sums.map(({ corrections }) => -corrections[0] / probe.slope);
    });
    const beyond = probes[0].offset / (probes[1].offset - probes[0].offset);
    const { mean, error } = estimateOf(first.map((own, batch) => own + beyond * (own - second[batch])));
    const step = Math.abs(estimateOf(second).mean - estimateOf(first).mean);
    const { time, snapshot } = nodes[0];
    const scale = this.scaleAt(
      time,
      edgeIn(portfolios, projection.grid.mesh, snapshot, portfolios.pointAt(spots).mix)[0],
    );
    // Sampling, what the extrapolation may leave, and the second order in δ.
    const whole = 2 * error + step / 2 + (mean * mean) / scale;
    return Math.abs(mean) < scale ? { time, shift: mean / scale, error: whole / scale } : { time, shift: 0, error: 1 };
  }
}
