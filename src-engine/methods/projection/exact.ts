/** One or two assets. The grid is the model, so it is only refined and extrapolated, and the market is bumped on it. */
import { spotsOf, type Model } from '../../models/model.ts';
import { bumpedModels, bumpsFor, withRisks, type Bump } from '../bumps.ts';
import type { Progress } from '../method.ts';
import { exactCoefficients } from './coefficients.ts';
import { solveGrid, type GridSolution, type Keeping } from './grid.ts';
import { axesFor, meshOn, type Axes, type Mesh } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';
import { extrapolated, read, spotGreeksOf, type Reading } from './reading.ts';
import { scheduleOf, type Interval } from './schedule.ts';
import { GRID_SCHEMES, priceTolerance } from './schemes.ts';
import { distanceToday, thetaOf, type Holding } from './today.ts';

/** Within this many deviations of the boundary, the grid closes in on the spots, to a core of that many. */
const NEAR_EDGE = 0.3;
/** Spots this many deviations inside the region are exercised on any finer grid too. */
const CLEARLY_INSIDE = 0.05;
/** The part of a grid's error that depends on where the boundary falls between nodes, and that extrapolation leaves. */
const ERRATIC = 0.05;
/** Gamma has settled once extrapolation changes it by less than this fraction of its largest entry. */
const GAMMA_TOLERANCE = 0.02;
/** No refinement level beyond the second takes more nodes times steps than this. */
const MOST_WORK = { fast: 2e6, standard: 4e7, high: 4e8 };

/** The grids of one layout, each solved once. */
export class ExactGrids {
  readonly intervals: Interval[];
  readonly axes: Axes;
  private readonly portfolios: Portfolios;
  private readonly coefficientsOf: ReturnType<typeof exactCoefficients>;
  private readonly meshes = new Map<number, Mesh>();
  private readonly solutions = new Map<number, GridSolution>();

  constructor(portfolios: Portfolios, axes: Axes, intervals: number) {
    this.portfolios = portfolios;
    this.axes = axes;
    this.intervals = scheduleOf(portfolios, intervals);
    this.coefficientsOf = exactCoefficients(portfolios);
  }

  static around(portfolios: Portfolios, anchors: readonly (readonly number[])[]): ExactGrids {
    const { spacings, intervals } = GRID_SCHEMES[portfolios.problem.accuracy];
    return new ExactGrids(portfolios, axesFor(portfolios, anchors, spacings), intervals);
  }

  mesh(density: number): Mesh {
    const mesh = this.meshes.get(density) ?? meshOn(this.portfolios, this.axes, density);
    this.meshes.set(density, mesh);
    return mesh;
  }

  solve(density: number, model: Model, keeping?: Keeping): GridSolution {
    const { portfolios, intervals } = this;
    const coefficients = this.coefficientsOf(model);
    return solveGrid(
      { portfolios, intervals, mesh: this.mesh(density), steps: density, rate: model.rate, coefficients },
      keeping,
    );
  }

  at(density: number): GridSolution {
    const solution = this.solutions.get(density) ?? this.solve(density, this.portfolios.problem.model);
    this.solutions.set(density, solution);
    return solution;
  }

  /** Extrapolated from `density` and half of it. */
  read(density: number, spots: ArrayLike<number>): Reading {
    const [coarse, fine] = [density / 2, density].map((own) => read(this.portfolios, this.at(own), spots));
    return extrapolated(coarse, fine);
  }
}

function closingIn(portfolios: Portfolios, { axes }: ExactGrids): ExactGrids {
  const { logLevel } = portfolios.pointAt(spotsOf(portfolios.problem.model));
  const { spacings, intervals } = GRID_SCHEMES[portfolios.problem.accuracy];
  const core = NEAR_EDGE * Math.min(axes.level.deviation, 1);
  const level = { ...axes.level, centre: logLevel, core, step: spacings.level };
  return new ExactGrids(portfolios, { level, mix: { ...axes.mix, core: axes.mix.core / 2 } }, 1.5 * intervals);
}

function gammaChange(portfolios: Portfolios, before: Reading, after: Reading): number {
  const { p, q } = portfolios.pointAt(spotsOf(portfolios.problem.model));
  const sizes = ({ 3: pp, 4: pq, 5: qq }: Reading): number[] => [pp * p * p, pq * p * q, qq * q * q];
  const [old, now] = [sizes(before), sizes(after)];
  // A cash gamma under a hundredth of the notional is as good as none.
  return Math.max(...now.map((size, k) => Math.abs(size - old[k]))) / Math.max(...now.map(Math.abs), 0.01);
}

export function holdExactly(portfolios: Portfolios, progress: Progress): Holding {
  const { problem } = portfolios;
  const { notional, accuracy, outputs } = problem;
  const { densities, bumpDensity } = GRID_SCHEMES[accuracy];
  const spots = spotsOf(problem.model);
  const wide = ExactGrids.around(portfolios, [spots]);
  const { deviation } = wide.axes.level;
  const rough = distanceToday(portfolios, wide.at(densities[0]), spots) / deviation;
  const isNearEdge = problem.exercise.style === 'american' && Math.abs(rough) < NEAR_EDGE;
  const grids = isNearEdge ? closingIn(portfolios, wide) : wide;

  let reading = grids.read(densities[0], spots);
  let [density, error, distance] = [densities[0], Infinity, rough];
  for (const next of densities.slice(1)) {
    const { levels, mixes } = grids.mesh(next);
    if (error < Infinity && levels.length * mixes.length * next * grids.intervals.length > MOST_WORK[accuracy]) break;
    const before = reading;
    // What extrapolation leaves falls at least as fast as the cells' size.
    const remainder = density / (next - density);
    density = next;
    reading = grids.read(density, spots);
    distance = distanceToday(portfolios, grids.at(density), spots) / deviation;
    // Two extrapolations can agree by chance, but the free boundary always leaves a part of the last step unextrapolated.
    const step = Math.abs(reading[0] - read(portfolios, grids.at(density), spots)[0]);
    error = Math.max(remainder * Math.abs(reading[0] - before[0]), ERRATIC * step);
    progress(0.1);
    const hasSettled = !outputs.has('greeks') || gammaChange(portfolios, before, reading) <= GAMMA_TOLERANCE;
    if (distance < -CLEARLY_INSIDE || (error <= priceTolerance(problem) && hasSettled)) break;
  }

  const value = notional * reading[0];
  const riskOf = (bump: Bump, index: number): number => {
    const { moved, down, up } = bumpedModels(problem, bump, isNearEdge);
    const finer = isNearEdge ? density : bumpDensity;
    const [low, high] = [down, up].map((by) => read(portfolios, grids.solve(finer, moved(by)), spots)[0]);
    progress(0.2 + (0.8 * index) / 4);
    return (notional * (high - low)) / (up - down);
  };
  return {
    value,
    error: notional * error,
    distance,
    greeks() {
      const { delta, gamma } = spotGreeksOf(portfolios, reading);
      const risks = bumpsFor(problem.model).map(riskOf);
      return {
        greeks: withRisks(problem.model, { delta, gamma, theta: thetaOf(problem, value, delta, gamma) }, risks),
      };
    },
  };
}
