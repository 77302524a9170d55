/** One boundary solve, with its correction: the boundary along a ray of constant mix, and at the mixes beside it. */
import type { Problem } from '../../job/problem.ts';
import { localFit } from '../../math/local-fit.ts';
import { largestMagnitude } from '../../math/matrix.ts';
import { dividendTimes, spotsOf } from '../../models/model.ts';
import { solveBoundary, type BoundarySolve } from './boundary.ts';
import { EdgeCorrection } from './edge-correction.ts';
import type { Edge, EdgeHistory } from './edges.ts';
import type { Spots } from './portfolios.ts';
import { LEVEL_TOLERANCE } from './schemes.ts';

/** A slope in time is fitted over this many steps each way, or this fraction of the time to the next jump, of at most that of the life. */
const SLOPE_STEPS = 2;
const SLOPE_SPAN = 0.3;
const LONGEST_SPAN = 0.3;
/** Mixes within this many deviations of the anchors' are far enough from the grid's sides. */
const COVERED = 1.5;
/** As a fraction of the spots' ratio, and of the strike's. */
const REMOTE = 0.1;
/** The grid may take this fraction of the boundary's target, and leaves the rest to the correction. */
const GRID_FRACTION = 0.8;

/** In the logarithm of an edge. Within two cells of the strike, two grids can agree although neither resolves it. */
function gridError(better: EdgeHistory, rough: EdgeHistory, time: number, mix: number, side = 0): number {
  const [own, other] = [better, rough].map((history) => history.at(time, mix)[side]);
  const { centre, core, step } = better.mesh.rows;
  const cell = Math.abs(step) * Math.hypot(centre, core);
  const isUnresolved = better.steps.length > 0 && Math.abs(Math.log(own)) < 2 * cell;
  return Math.max(Math.abs(Math.log(other / own)), isUnresolved ? cell / 2 : 0);
}

export class Ray {
  readonly solve: BoundarySolve;
  readonly spots: Spots;
  /** ξ on the ray. */
  readonly mix: number;
  /** An edge at a ratio below this is not worth another solve. */
  readonly remote: number;
  private readonly correction?: EdgeCorrection;

  /** `firstEdge` is ln z about where the boundary first is, if another solve has shown that. */
  constructor(problem: Problem, anchors: readonly Spots[], firstEdge?: number) {
    this.solve = solveBoundary(problem, anchors, firstEdge);
    this.spots = anchors[0];
    this.mix = this.mixOf(this.spots);
    this.remote = REMOTE * Math.min(this.solve.portfolios.ratioAt(this.spots), 1);
    this.correction = this.solve.projection && new EdgeCorrection(this.solve.projection, this.spots);
  }

  mixOf(spots: ArrayLike<number>): number {
    return this.solve.portfolios.pointAt(spots).mix;
  }

  /** The grid to read at `time`, and the one to tell its error by. Where the usual two miss the target, as when a window closes, a finer one joins. */
  historiesAt(time: number): [better: EdgeHistory, rough: EdgeHistory] {
    const { portfolios, fine, coarse, finest } = this.solve;
    if (portfolios.problem.accuracy === 'fast') return [fine, coarse];
    const misses =
      fine.at(time, this.mix)[0] > this.remote &&
      gridError(fine, coarse, time, this.mix) > GRID_FRACTION * LEVEL_TOLERANCE;
    return misses ? [finest(), fine] : [fine, coarse];
  }

  edge(time: number, mix = this.mix, history = this.historiesAt(time)[0]): Edge {
    const [near, far] = history.at(time, mix);
    return [near > 0 && this.correction ? near * Math.exp(this.correction.at(time, near).shift) : near, far];
  }

  /** How far the logarithm of the edge nearest to `ratio` may be off. */
  error(time: number, ratio: number, mix = this.mix): number {
    const [fine, coarse] = this.historiesAt(time);
    const { starts, deviation } = fine.mesh.axes.mix;
    const isCovered = mix >= starts[0] - COVERED * deviation && mix <= starts[1] + COVERED * deviation;
    const [better, rough] = [fine.at(time, mix), coarse.at(time, mix)];
    if (better[0] === 0) return rough[0] === 0 ? 0 : Infinity;
    const side = ratio * ratio < better[0] * better[1] ? 1 : 0;
    const correction = this.correction?.at(time, better[0]);
    // The far edge is not corrected, and is taken to be off by as much as the near one was.
    const model = correction ? correction.error + side * Math.abs(correction.shift) : 0;
    return isCovered ? gridError(fine, coarse, time, mix, side) + model : Infinity;
  }

  /** The derivative of ln near by time, on the fine grid and on the coarse one. */
  timeSlopes(time: number, mix = this.mix): number[] {
    const { problem } = this.solve.portfolios;
    const [fine, coarse] = this.historiesAt(time);
    const exDates = dividendTimes(problem.model);
    const since = exDates.findLast((exDate) => exDate <= time) ?? 0;
    const until = fine.closingAfter(time) ?? exDates.find((exDate) => exDate > time) ?? problem.expiry;
    const span = SLOPE_SPAN * Math.min(until - time, LONGEST_SPAN * problem.expiry);
    const clock = fine.clockAt(time);
    return [fine, coarse].map((history) => {
      const index = history.stepAt(time);
      const times = history.steps
        .filter(
          (step, k) => (k > index - SLOPE_STEPS && k <= index + SLOPE_STEPS) || Math.abs(step.time - time) <= span,
        )
        .map((step) => step.time)
        .filter((own) => own >= since && own < until);
      const offsets = times.map((own) => clock.read(own) - clock.read(time));
      const unit = largestMagnitude(offsets);
      const logs = times.map((own) => Math.log(this.edge(own, mix, history)[0]));
      const [, slope] = localFit(
        offsets.map((own) => own / unit),
        logs,
        offsets.map(() => 1),
        2,
      );
      return (slope * clock.rate) / unit;
    });
  }
}

/** `high` cuts the grid's error by more than this, and often the correction's. A larger miss is the projection's own. */
const WITHIN_REACH = 1.5;

/** The error of today's edge over its target. */
function missOf(ray: Ray): number {
  const [near] = ray.solve.fine.at(0, ray.mix);
  return near > ray.remote ? ray.error(0, near) / LEVEL_TOLERANCE : 0;
}

/**
 * Through today's spots. If today's edge misses its target at `standard`, the coefficients are fitted again around where
 * it turned out to be. If it still misses, it is solved for at `high` where that can mend it.
 */
export function todaysRay(problem: Problem): Ray {
  const spots = [spotsOf(problem.model)];
  const first = new Ray(problem, spots);
  if (problem.accuracy !== 'standard' || missOf(first) <= 1) return first;
  const { orientation, isExact } = first.solve.portfolios;
  const edge = orientation * Math.log(first.edge(0)[0]);
  const ray = isExact ? first : new Ray(problem, spots, edge);
  const miss = missOf(ray);
  return miss > 1 && (isExact || miss < WITHIN_REACH) ? new Ray({ ...problem, accuracy: 'high' }, spots, edge) : ray;
}
