/** Solves for the exercise boundary, on grids that reach far in z and are dense between the strike and the edge. */
import type { Problem } from '../../job/problem.ts';
import { once } from '../../math/once.ts';
import { withSpots } from '../../models/model.ts';
import { exactCoefficients, fittedCoefficients, type Coefficients } from './coefficients.ts';
import { keepingFor, type Projection } from './correction.ts';
import { edgeIn, EdgeHistory } from './edges.ts';
import { fitCoefficients } from './fit.ts';
import { solveGrid, type GridSolution, type Keeping } from './grid.ts';
import { axesFor, meshOn, spreadAt, type Axes } from './mesh.ts';
import { Paths } from './paths.ts';
import { Portfolios, type Spots } from './portfolios.ts';
import { scheduleOf, type Interval } from './schedule.ts';
import { BOUNDARY_SCHEMES } from './schemes.ts';
import { approachTimes, windowsOf, type Window } from './windows.ts';

export interface BoundarySolve {
  portfolios: Portfolios;
  /** ln z about where the boundary first is. */
  firstEdge: number;
  fine: EdgeHistory;
  /** At half the density in every direction. */
  coarse: EdgeHistory;
  /** At one and a half times the density, solved when it is first asked for. */
  finest: () => EdgeHistory;
  /** From three assets on. */
  projection?: Projection;
}

/** The grid reaches a factor of 10,000 from the strike on the side of exercise, as the views' search does. */
const FARTHEST = Math.log(1e4);
/** Where the first, rough solve looks for the edge, in deviations from the strike. */
const FIRST_GUESS = 1.5;
/** The fit is centred this fraction of the way from the strike to the edge, where paths from the edge spend their time. */
const SITE = 0.7;
/** Training paths start at these fractions of that way. Later edges lie nearer the strike. */
const STARTS = [1, 0.9, 0.75, 1.1, 0.55, 1, 0.35, 0.1];
/** The edge moves fast between ex-dates, so an interval has this many steps for each unit of density. */
const STEPS_PER_DENSITY = 1.5;
/** The edge feels the mix's tails less than a price does, so its axis ends at this many deviations. */
const MIX_REACH = 3.2;
/** The edge at a later time depends on paths that start there, so training paths start afresh this often in a life. */
const RENEWALS = 2.5;
/** The rows from which an edge is extrapolated lie this many deviations apart at a density of 1, of which no more than the second figure count. */
const EDGE_GAP = 0.17;
const LONGEST_GAP = 0.4;
/** The time to a closing counts as this many times as long a time to the expiry. */
const CLOSING_WEIGHT = 4;
/** With no lines to pay for, one asset has finer rows. */
const SINGLE_SPACING = 0.6;
/** The Hessian of two assets comes from the lines alone, so theirs lie closer. */
const PAIR_SPACING = 0.7;
const ROUGH_PATHS = 128;
/** The core covers the edge unless that is this many deviations off, and then closes in on it. */
const WIDEST_CORE = 3;
/** An edge at a ratio below this many times the dividends still to come is there because a share cannot pay them, and is of no interest while today's can. */
const SLIVER = 2;

function axesAround(portfolios: Portfolios, anchors: readonly Spots[], edge: number): Axes {
  const { spacings } = BOUNDARY_SCHEMES[portfolios.problem.accuracy];
  const onEdge = anchors.map((spots) => portfolios.onRay(spots, edge));
  const mixSpacing = spacings.mix * (portfolios.isExact ? PAIR_SPACING : 1);
  const { level, mix } = axesFor(portfolios, onEdge, { ...spacings, mix: mixSpacing });
  const core = Math.min(Math.max(Math.abs(edge) / 2, level.deviation * 0.6), WIDEST_CORE * level.deviation, 1);
  const far = -portfolios.orientation * FARTHEST;
  const centre = Math.sign(edge) * Math.max(Math.abs(edge) - 0.75 * core, 0);
  const [low, high] = [Math.min(level.low, far), Math.max(level.high, far)];
  // What holding is worth at the edge comes from paths that get back to the strike, and the mix moves with them.
  const reach = (MIX_REACH + Math.abs(edge) / level.deviation) * mix.deviation;
  return {
    level: { ...level, centre, core, low, high, step: spacings.level * (portfolios.hasMix ? 1 : SINGLE_SPACING) },
    mix: { ...mix, low: Math.max(mix.low, mix.starts[0] - reach), high: Math.min(mix.high, mix.starts[1] + reach) },
  };
}

/** ln z at the first edge in time, at the mix `mix`. */
function firstEdge(
  portfolios: Portfolios,
  intervals: readonly Interval[],
  grid: GridSolution,
  mix: number,
  canPay: boolean,
): number | undefined {
  const paid = intervals.reduce((sum, { drops }) => sum + (drops ? drops[0] + drops[1] : 0), 0);
  const least = portfolios.orientation > 0 && canPay ? Math.min(SLIVER * paid, 0.2) : 0;
  for (const snapshot of grid.snapshots) {
    const [near] = edgeIn(portfolios, grid.mesh, snapshot, mix);
    if (near > least) return portfolios.orientation * Math.min(Math.log(near), FARTHEST);
  }
  return undefined;
}

class Solver {
  readonly portfolios: Portfolios;
  readonly intervals: Interval[];
  readonly windows: Window[];
  private readonly axes: Axes;
  private readonly coefficients: Coefficients;
  private readonly fitted?: Pick<Projection, 'paths' | 'fits'>;

  /** `edge` is ln z about where the boundary first is. */
  constructor(original: Portfolios, anchors: readonly Spots[], edge: number, isRough: boolean) {
    const { problem } = original;
    const scheme = BOUNDARY_SCHEMES[problem.accuracy];
    const site = original.onRay(anchors[0], SITE * edge);
    this.portfolios = new Portfolios({ ...problem, model: withSpots(problem.model, site) }, edge);
    this.intervals = scheduleOf(this.portfolios, isRough ? scheme.intervals / 2 : scheme.intervals, !isRough);
    this.windows = isRough ? [] : windowsOf(this.portfolios, this.intervals);
    this.axes = axesAround(this.portfolios, anchors, edge);
    if (original.isExact) {
      this.coefficients = exactCoefficients(this.portfolios)(problem.model);
      return;
    }
    const starts = STARTS.map((fraction) => original.onRay(site, fraction * edge));
    const paths = new Paths(this.portfolios, starts, scheme.tableLength / (isRough ? 2 : 1));
    const fits = fitCoefficients(paths, this.intervals, starts, isRough ? ROUGH_PATHS : scheme.trainingPaths, {
      renewals: RENEWALS,
    });
    this.fitted = { paths, fits };
    this.coefficients = fittedCoefficients(fits);
  }

  /** The premium is a parabola over about a deviation of the time that is left, to the expiry or to a window's closing. */
  private edgeGap(time: number): number {
    const { expiry } = this.portfolios.problem;
    const closing = this.windows.find((own) => own.opening <= time && time <= own.closing)?.closing ?? Infinity;
    const left = Math.min(expiry - time, CLOSING_WEIGHT * (closing - time));
    return EDGE_GAP * Math.min(this.axes.level.deviation, LONGEST_GAP) * Math.sqrt(left / expiry);
  }

  solve(density: number, keeping: Keeping = () => 'edges'): { grid: GridSolution; projection?: Projection } {
    const { portfolios, intervals, coefficients, fitted } = this;
    const { rate } = portfolios.problem.model;
    // A slanting edge puts a kink in the differences across lines, so here their spacing halves with the density too.
    const mesh = meshOn(portfolios, this.axes, density, Math.max(density / 2, 1) ** 2);
    const grid = solveGrid(
      {
        portfolios,
        intervals,
        mesh,
        edgeGap: portfolios.hasMix ? (time) => this.edgeGap(time) / Math.sqrt(density) : undefined,
        stops: approachTimes(this.windows),
        steps: Math.ceil(STEPS_PER_DENSITY * density),
        rate,
        coefficients,
      },
      keeping,
    );
    return { grid, projection: fitted && { ...fitted, intervals, grid } };
  }
}

function roughEdge(original: Portfolios, spots: Spots): number {
  const guess = -original.orientation * Math.min(FIRST_GUESS * spreadAt(original, spots).level, 1);
  const canPay = original.problem.model.assets.every(
    ({ dividends }, i) => dividends.reduce((sum, { amount }) => sum + amount, 0) < spots[i],
  );
  const rough = new Solver(original, [spots], guess, true);
  return (
    firstEdge(rough.portfolios, rough.intervals, rough.solve(1).grid, rough.portfolios.pointAt(spots).mix, canPay) ??
    guess
  );
}

/**
 * For one or two assets the answer covers the mixes of all the anchors. For more it holds along the first one's ray.
 * `known` is the `firstEdge` of a solve at another mix, if there is one.
 */
export function solveBoundary(problem: Problem, anchors: readonly Spots[], known?: number): BoundarySolve {
  const original = new Portfolios(problem);
  const edge = known ?? roughEdge(original, anchors[0]);
  const solver = new Solver(original, anchors, edge, false);
  const { portfolios, intervals } = solver;
  const keeping = portfolios.isExact ? undefined : keepingFor(intervals, 4 * STEPS_PER_DENSITY, [1], 'edges');
  const historyOf = ({ grid }: { grid: GridSolution }): EdgeHistory =>
    new EdgeHistory(portfolios, intervals, grid, solver.windows);
  const fine = solver.solve(4, keeping);
  return {
    portfolios,
    firstEdge: edge,
    coarse: historyOf(solver.solve(2)),
    fine: historyOf(fine),
    finest: once(() => historyOf(solver.solve(6))),
    projection: fine.projection,
  };
}
