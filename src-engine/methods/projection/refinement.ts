/**
 * Refines a grid until its value at the spots settles. The errors along and across lines add, so each is refined by
 * itself: first the lines, on the roughest grid, and then the rows and steps together, with Richardson's extrapolation.
 */
import { largestMagnitude } from '../../math/matrix.ts';
import type { Curve } from '../../models/curve.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import type { Coefficients } from './coefficients.ts';
import { solveGrid, type GridSolution, type Keeping } from './grid.ts';
import { meshOn, type Axes, type Mesh } from './mesh.ts';
import { type Portfolios, type Spots } from './portfolios.ts';
import { extrapolated, read, spotGreeksOf, type Reading } from './reading.ts';
import type { Interval } from './schedule.ts';
import type { GridScheme } from './schemes.ts';
import { distanceToday } from './continuation.ts';

export interface Layout {
  portfolios: Portfolios;
  scheme: GridScheme;
  axes: Axes;
  intervals: readonly Interval[];
  coefficients: Coefficients;
  /** By density. */
  keeping?(density: number): Keeping | undefined;
  /** Called often. It must not use the kernel. */
  tick?: () => void;
}

export interface Refined {
  reading: Reading;
  /** As a fraction of the notional. */
  error: number;
  density: number;
  /** From the spots to the boundary, in deviations to expiry: negative inside the region. */
  distance: number;
}

/** Spots this many deviations inside the region are exercised on any finer grid too. */
const CLEARLY_INSIDE = 0.05;
/** The part of a grid's error that depends on where the boundary falls between nodes, and that extrapolation leaves. */
const ERRATIC = 0.05;
/** Gamma has settled once a refinement changes it by less than this fraction of its largest entry. */
const GAMMA_TOLERANCE = 0.02;
/** A cash gamma under this fraction of the notional is as good as none. */
const NO_GAMMA = 0.01;
/** The largest ratio of two changes in a row that is taken for convergence. */
const SLOWEST = 0.75;
/** In standard errors. */
const NOISE = 2;
/** The lines may take this fraction of the tolerance. */
export const MIX_FRACTION = 0.5;

/** The grids of one layout, each solved once. */
export class Grids {
  readonly layout: Layout;
  /** The density of the lines on every grid, and the error that they leave. */
  mixDensity: number;
  mixError = 0;
  private readonly meshes = new Map<string, Mesh>();
  private readonly solutions = new Map<Mesh, GridSolution>();

  constructor(layout: Layout) {
    this.layout = layout;
    [this.mixDensity] = layout.scheme.mixDensities;
  }

  /** The least density, at which the lines are chosen. */
  get roughest(): number {
    return this.layout.scheme.densities[0] / 2;
  }

  mesh(density: number, mixDensity = this.mixDensity): Mesh {
    const key = `${density} ${mixDensity}`;
    const mesh = this.meshes.get(key) ?? meshOn(this.layout.portfolios, this.layout.axes, density, mixDensity);
    this.meshes.set(key, mesh);
    return mesh;
  }

  /** For another market. */
  solve(density: number, mesh: Mesh, rate: Curve, coefficients: Coefficients, keeping?: Keeping): GridSolution {
    const { portfolios, intervals, tick } = this.layout;
    return solveGrid({ portfolios, intervals, mesh, steps: density, rate, coefficients }, keeping, tick);
  }

  at(density: number): GridSolution {
    const { portfolios, coefficients } = this.layout;
    const mesh = this.mesh(density);
    const solution =
      this.solutions.get(mesh) ??
      this.solve(density, mesh, portfolios.problem.model.rate, coefficients, this.layout.keeping?.(density));
    this.solutions.set(mesh, solution);
    return solution;
  }

  /** Extrapolated from `density` and half of it. */
  read(density: number, spots: Spots): Reading {
    const [coarse, fine] = [density / 2, density].map((own) => read(this.layout.portfolios, this.at(own), spots));
    return extrapolated(coarse, fine);
  }

  /** The error of that reading's value, from the reading at the `lower` density before it. The lines' is apart. */
  rowsError(lower: number, density: number, spots: Spots): number {
    const [[before], [after]] = [lower, density].map((own) => this.read(own, spots));
    const step = Math.abs(after - read(this.layout.portfolios, this.at(density), spots)[0]);
    // What extrapolation leaves falls at least as fast as the cells' size.
    return Math.max((lower / (density - lower)) * Math.abs(after - before), ERRATIC * step);
  }

  distanceAt(density: number, spots: Spots): number {
    return distanceToday(this.layout.portfolios, this.at(density), spots) / this.layout.axes.level.deviation;
  }

  /**
   * Adds lines until the values at all the spots settle. A steep smile needs three times as many as a flat volatility.
   * Each doubling cuts the error by four in the limit, and by three on the way there.
   */
  refineLines(all: readonly Spots[], tolerance: number): this {
    const { portfolios, scheme } = this.layout;
    if (!portfolios.hasMix) return this;
    const readings = (): Reading[] => all.map((spots) => read(portfolios, this.at(this.roughest), spots));
    let before = readings();
    let lastChange: number | undefined;
    for (this.mixDensity of scheme.mixDensities.slice(1)) {
      const after = readings();
      const change = largestMagnitude(after.map(([value], k) => value - before[k][0]));
      // Two values can agree by chance, where the error changes its sign.
      this.mixError = Math.max(change / 2, (lastChange ?? Infinity) / 12);
      if (this.mixError <= tolerance && this.hasGammaSettled(all[0], before[0], after[0])) break;
      [before, lastChange] = [after, change];
    }
    return this;
  }

  /**
   * Goes on adding lines, to `leastDensity` at least, until a sampled figure settles too. It comes by batch, on the same
   * random numbers each time, and a doubling halves its error at best.
   */
  settleLines(figure: () => number[], leastDensity: number, tolerance: number): this {
    const { mixDensities } = this.layout.scheme;
    const first = mixDensities.findIndex((own) => own >= Math.max(this.mixDensity, leastDensity));
    const least = this.mixError * (this.mixDensity / mixDensities[first]);
    this.mixDensity = mixDensities[first - 1];
    let before = figure();
    let lastChange = 0;
    for (this.mixDensity of mixDensities.slice(first)) {
      const after = figure();
      const { mean, error } = estimateOf(after.map((own, batch) => own - before[batch]));
      // What may be noise is part of the figure's own sampling error.
      const change = Math.sqrt(Math.max(mean ** 2 - (NOISE * error) ** 2, 0));
      const ratio = lastChange > 0 ? Math.min(Math.max(change / lastChange, 0.5), SLOWEST) : 0.5;
      // The changes to come are a geometric series. Two figures can agree by chance, so the change before counts too.
      const remainder = Math.max((change * ratio) / (1 - ratio), lastChange / 2);
      this.mixError = Math.max(remainder, (least * mixDensities[first]) / this.mixDensity);
      if (this.mixError <= tolerance) break;
      [before, lastChange] = [after, change];
    }
    return this;
  }

  /** Follows `refineLines`. The lines' error is part of the `tolerance`, and of the answer's. */
  refineRows(spots: Spots, tolerance: number): Refined {
    const { scheme, intervals } = this.layout;
    let [density] = scheme.densities;
    let reading = this.read(density, spots);
    let error = Infinity;
    for (const next of scheme.densities.slice(1)) {
      const { levels, mixes } = this.mesh(next);
      if (error < Infinity && levels.length * mixes.length * next * intervals.length > scheme.mostWork) break;
      const before = reading;
      error = this.rowsError(density, next, spots);
      density = next;
      reading = this.read(density, spots);
      const isGoodEnough = error <= Math.max(tolerance - this.mixError, MIX_FRACTION * tolerance);
      if (
        this.distanceAt(density, spots) < -CLEARLY_INSIDE ||
        (isGoodEnough && this.hasGammaSettled(spots, before, reading))
      )
        break;
    }
    return { reading, error: error + this.mixError, density, distance: this.distanceAt(density, spots) };
  }

  private hasGammaSettled(spots: Spots, before: Reading, after: Reading): boolean {
    const { portfolios } = this.layout;
    if (!portfolios.problem.outputs.has('greeks')) return true;
    const [old, now] = [before, after].map((reading) =>
      spotGreeksOf(portfolios, reading).gamma.flatMap((row, i) => row.map((entry, j) => entry * spots[i] * spots[j])),
    );
    const change = largestMagnitude(now.map((size, k) => size - old[k]));
    const least = (NO_GAMMA * portfolios.problem.notional) / spots.length ** 2;
    return change <= GAMMA_TOLERANCE * Math.max(largestMagnitude(now), least);
  }
}
