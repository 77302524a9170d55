/** One boundary solve, with its correction: the boundary along a ray of constant mix, and at the mixes beside it. */
import type { Problem } from '../../job/problem.ts';
import { localFit } from '../../math/local-fit.ts';
import { jumpTimes } from '../../models/model.ts';
import { solveBoundary, type BoundarySolve } from './boundary.ts';
import { EdgeCorrection } from './edge-correction.ts';
import type { Edge, EdgeHistory } from './edges.ts';

type Spots = readonly number[];

/** A slope in time is fitted over at least this many steps each way, and this fraction of the time to the next jump. */
const SLOPE_STEPS = 2;
const SLOPE_SPAN = 0.3;
/** An edge that has fallen to this fraction is plunging, as its window closes before an ex-date. */
const PLUNGED = 0.85;
/** Mixes within this many deviations of the anchors' are far enough from the grid's sides. */
const COVERED = 1.5;

export class Ray {
  readonly solve: BoundarySolve;
  readonly spots: Spots;
  /** ξ on the ray. */
  readonly mix: number;
  private readonly correction?: EdgeCorrection;

  constructor(problem: Problem, anchors: readonly Spots[]) {
    this.solve = solveBoundary(problem, anchors);
    this.spots = anchors[0];
    this.mix = this.mixOf(this.spots);
    this.correction = this.solve.projection && new EdgeCorrection(this.solve.projection, this.spots);
  }

  mixOf(spots: ArrayLike<number>): number {
    return this.solve.portfolios.pointAt(spots).mix;
  }

  edge(time: number, mix = this.mix, history = this.solve.fine): Edge {
    const [near, far] = history.at(time, mix);
    return [near > 0 && this.correction ? near * Math.exp(this.correction.at(time, near).shift) : near, far];
  }

  /** How far the logarithm of the edge nearest to `ratio` may be off. */
  error(time: number, ratio: number, mix = this.mix): number {
    const { fine, coarse } = this.solve;
    const { starts, deviation } = fine.mesh.axes.mix;
    const isCovered = mix >= starts[0] - COVERED * deviation && mix <= starts[1] + COVERED * deviation;
    const [better, rough] = [fine.at(time, mix), coarse.at(time, mix)];
    if (better[0] === 0) return rough[0] === 0 ? 0 : Infinity;
    const side = ratio * ratio < better[0] * better[1] ? 1 : 0;
    const correction = this.correction?.at(time, better[0]);
    // The far edge is not corrected, and is taken to be off by as much as the near one was.
    const model = correction ? correction.error + side * Math.abs(correction.shift) : 0;
    return isCovered ? Math.abs(Math.log(rough[side] / better[side])) + model : Infinity;
  }

  /** The derivative of ln near by time, on the fine grid and on the coarse one. */
  timeSlopes(time: number, mix = this.mix): number[] {
    const { problem } = this.solve.portfolios;
    const { expiry } = problem;
    const jumps = jumpTimes(problem);
    const since = jumps.findLast((jump) => jump <= time) ?? 0;
    const until = jumps.find((jump) => jump > time) ?? expiry;
    const slopeOn = (history: EdgeHistory): number => {
      const index = history.stepAt(time);
      const here = this.edge(time, mix, history)[0];
      const plunge = history.steps.find((step) => step.time > time && history.at(step.time, mix)[0] < PLUNGED * here);
      const end = Math.min(until, plunge?.time ?? until);
      // The edge moves like the root of the time left.
      const rootOf = (own: number): number => Math.sqrt((end - own) / (end - time)) - 1;
      const times = history.steps
        .filter(
          (step, k) => Math.abs(k - index) <= SLOPE_STEPS || Math.abs(step.time - time) <= SLOPE_SPAN * (end - time),
        )
        .map((step) => step.time)
        .filter((own) => own >= since && own < end);
      const unit = Math.max(...times.map((own) => Math.abs(rootOf(own))));
      const offsets = times.map((own) => rootOf(own) / unit);
      const logs = times.map((own) => Math.log(this.edge(own, mix, history)[0]));
      const [, slope] = localFit(
        offsets,
        logs,
        offsets.map(() => 1),
        2,
      );
      return -slope / (2 * unit * (end - time));
    };
    return [slopeOn(this.solve.fine), slopeOn(this.solve.coarse)];
  }
}
