/** One or two assets. The grid is the model, so it is only refined and extrapolated, and the market is bumped on it. */
import { largestMagnitude } from '../../math/matrix.ts';
import { spotsOf, type Model } from '../../models/model.ts';
import { bumpedModels, bumpsFor, withRisks, type Bump } from '../bumps.ts';
import type { Progress } from '../method.ts';
import { exactCoefficients } from './coefficients.ts';
import { solveGrid, type GridSolution } from './grid.ts';
import { axesFor, meshOn, type Axes, type Mesh } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';
import { extrapolated, read, spotGreeksOf, type Reading } from './reading.ts';
import { scheduleOf, type Interval } from './schedule.ts';
import { GRID_SCHEMES, priceTolerance, type GridScheme } from './schemes.ts';
import { distanceToday, thetaOf, type Holding } from './today.ts';

type Spots = readonly number[];

/** Within this many deviations of the boundary, the grid closes in on the spots, to a core of that many. */
const NEAR_EDGE = 0.3;
/** Spots this many deviations inside the region are exercised on any finer grid too. */
const CLEARLY_INSIDE = 0.05;
/** The part of a grid's error that depends on where the boundary falls between nodes, and that extrapolation leaves. */
const ERRATIC = 0.05;
/** Gamma has settled once a refinement changes it by less than this fraction of its largest entry. */
const GAMMA_TOLERANCE = 0.02;
/** A cash gamma under this fraction of the notional is as good as none. */
const NO_GAMMA = 0.01;
/** The lines may take this fraction of the tolerance. */
const MIX_FRACTION = 0.5;

function gammaChange(portfolios: Portfolios, before: Reading, after: Reading): number {
  if (!portfolios.problem.outputs.has('greeks')) return 0;
  const { p, q } = portfolios.pointAt(spotsOf(portfolios.problem.model));
  const sizes = ({ 3: pp, 4: pq, 5: qq }: Reading): number[] => [pp * p * p, pq * p * q, qq * q * q];
  const [old, now] = [sizes(before), sizes(after)];
  return largestMagnitude(now.map((size, k) => size - old[k])) / Math.max(largestMagnitude(now), NO_GAMMA);
}

/** The grids of one layout, each solved once. The errors along and across lines add, so each is refined by itself. */
export class ExactGrids {
  readonly intervals: Interval[];
  readonly axes: Axes;
  /** The density of the lines on every grid, and the error that they leave. */
  mixDensity: number;
  mixError = 0;
  private readonly portfolios: Portfolios;
  private readonly scheme: GridScheme;
  private readonly coefficientsOf: ReturnType<typeof exactCoefficients>;
  private readonly meshes = new Map<string, Mesh>();
  private readonly solutions = new Map<Mesh, GridSolution>();

  constructor(portfolios: Portfolios, axes: Axes, intervalFactor = 1) {
    this.portfolios = portfolios;
    this.scheme = GRID_SCHEMES[portfolios.problem.accuracy];
    this.axes = axes;
    this.intervals = scheduleOf(portfolios, intervalFactor * this.scheme.intervals);
    this.coefficientsOf = exactCoefficients(portfolios);
    [this.mixDensity] = this.scheme.mixDensities;
  }

  static around(portfolios: Portfolios, anchors: readonly Spots[]): ExactGrids {
    return new ExactGrids(portfolios, axesFor(portfolios, anchors, GRID_SCHEMES[portfolios.problem.accuracy].spacings));
  }

  /** The least density, at which the lines are chosen. */
  get roughest(): number {
    return this.scheme.densities[0] / 2;
  }

  mesh(density: number, mixDensity = this.mixDensity): Mesh {
    const key = `${density} ${mixDensity}`;
    const mesh = this.meshes.get(key) ?? meshOn(this.portfolios, this.axes, density, mixDensity);
    this.meshes.set(key, mesh);
    return mesh;
  }

  solve(density: number, mesh: Mesh, model: Model): GridSolution {
    const { portfolios, intervals } = this;
    return solveGrid({
      portfolios,
      intervals,
      mesh,
      steps: density,
      rate: model.rate,
      coefficients: this.coefficientsOf(model),
    });
  }

  at(density: number, mixDensity = this.mixDensity): GridSolution {
    const mesh = this.mesh(density, mixDensity);
    const solution = this.solutions.get(mesh) ?? this.solve(density, mesh, this.portfolios.problem.model);
    this.solutions.set(mesh, solution);
    return solution;
  }

  /** Extrapolated from `density` and half of it. */
  read(density: number, spots: ArrayLike<number>): Reading {
    const [coarse, fine] = [density / 2, density].map((own) => read(this.portfolios, this.at(own), spots));
    return extrapolated(coarse, fine);
  }

  /**
   * Adds lines until the values at all the spots settle to `tolerance`. A steep smile needs three times as many as a flat
   * volatility. Each doubling cuts the error by four in the limit, and by three on the way there.
   */
  refineLines(all: readonly Spots[], tolerance: number): this {
    const { portfolios, scheme } = this;
    if (!portfolios.hasMix) return this;
    const readings = (): Reading[] => all.map((spots) => read(portfolios, this.at(this.roughest), spots));
    let [before, lastChange] = [readings(), 0];
    for (this.mixDensity of scheme.mixDensities.slice(1)) {
      const after = readings();
      const change = largestMagnitude(after.map(([value], k) => value - before[k][0]));
      // Two values can agree by chance, where the error changes its sign.
      this.mixError = Math.max(change / 2, lastChange / 12);
      if (
        lastChange > 0 &&
        this.mixError <= tolerance &&
        gammaChange(portfolios, before[0], after[0]) <= GAMMA_TOLERANCE
      )
        break;
      [before, lastChange] = [after, change + Number.MIN_VALUE];
    }
    return this;
  }
}

function closingIn(portfolios: Portfolios, { axes }: ExactGrids): ExactGrids {
  const { logLevel } = portfolios.pointAt(spotsOf(portfolios.problem.model));
  const core = NEAR_EDGE * Math.min(axes.level.deviation, 1);
  const level = {
    ...axes.level,
    centre: logLevel,
    core,
    step: GRID_SCHEMES[portfolios.problem.accuracy].spacings.level,
  };
  return new ExactGrids(portfolios, { level, mix: { ...axes.mix, core: axes.mix.core / 2 } }, 1.5);
}

export function holdExactly(portfolios: Portfolios, progress: Progress): Holding {
  const { problem } = portfolios;
  const { notional, accuracy } = problem;
  const { densities, bumpDensity, mostWork } = GRID_SCHEMES[accuracy];
  const tolerance = priceTolerance(problem);
  const spots = spotsOf(problem.model);
  const wide = ExactGrids.around(portfolios, [spots]);
  const distanceOn = (grid: GridSolution): number => distanceToday(portfolios, grid, spots) / wide.axes.level.deviation;
  let distance = distanceOn(wide.at(wide.roughest));
  const isNearEdge = problem.exercise.style === 'american' && Math.abs(distance) < NEAR_EDGE;
  const grids = (isNearEdge ? closingIn(portfolios, wide) : wide).refineLines([spots], MIX_FRACTION * tolerance);

  let reading = grids.read(densities[0], spots);
  let [density, error] = [densities[0], Infinity];
  for (const next of densities.slice(1)) {
    const { levels, mixes } = grids.mesh(next);
    if (error < Infinity && levels.length * mixes.length * next * grids.intervals.length > mostWork) break;
    const before = reading;
    // What extrapolation leaves falls at least as fast as the cells' size.
    const remainder = density / (next - density);
    density = next;
    reading = grids.read(density, spots);
    distance = distanceOn(grids.at(density));
    const step = Math.abs(reading[0] - read(portfolios, grids.at(density), spots)[0]);
    error = Math.max(remainder * Math.abs(reading[0] - before[0]), ERRATIC * step);
    progress(0.1);
    const isGoodEnough = error <= Math.max(tolerance - grids.mixError, MIX_FRACTION * tolerance);
    if (distance < -CLEARLY_INSIDE || (isGoodEnough && gammaChange(portfolios, before, reading) <= GAMMA_TOLERANCE))
      break;
  }

  const value = notional * reading[0];
  const riskOf = (bump: Bump, index: number): number => {
    const { moved, down, up } = bumpedModels(problem, bump, isNearEdge);
    const own = isNearEdge ? density : bumpDensity[Number(portfolios.hasMix)];
    const mesh = grids.mesh(own, grids.mixDensity / (isNearEdge ? 1 : 2));
    const [low, high] = [down, up].map((by) => read(portfolios, grids.solve(own, mesh, moved(by)), spots)[0]);
    progress(0.2 + (0.8 * index) / 4);
    return (notional * (high - low)) / (up - down);
  };
  return {
    value,
    error: notional * (error + grids.mixError),
    distance,
    greeks() {
      const { delta, gamma } = spotGreeksOf(portfolios, reading);
      const theta = thetaOf(problem, value, delta, gamma);
      return { greeks: withRisks(problem.model, { delta, gamma, theta }, bumpsFor(problem.model).map(riskOf)) };
    },
  };
}
