/** Locates the boundary of a method's exercise region, with its error. Assets are in the problem's order. */
import type { Problem } from '../job/problem.ts';
import type { BoundaryGreeks } from '../job/result.ts';
import { KnownPath } from '../methods/deterministic/path.ts';
import { exerciseRegion } from '../methods/deterministic/region.ts';
import { DividendBound } from '../methods/dividend-bound.ts';
import { JUST_BEFORE } from '../methods/exercise-windows.ts';
import type { BoundaryDerivatives, ExerciseRegion, Explorer } from '../methods/method.ts';
import { spotsOf } from '../models/model.ts';
import { isPositiveBasket } from '../payoffs/payoff.ts';
import { assetsAcrossEdge, atTheMoney, levelSlope, nearest, pointOn, triggerRay, type Line } from './line.ts';
import { scan, type Segment } from './scan.ts';
import type { Edge } from './types.ts';
import { UNKNOWN_UNCERTAINTY, RELIABLE, sampleSparsely } from './uncertainty.ts';

/** An anchor stays within this factor of the money, however far off a first guess puts the boundary. */
const FARTHEST_ANCHOR = Math.log(10);

/** An unreliable edge this many notionals from the strike says nothing, and would flatten the rest of a chart. */
const FARTHEST_UNRELIABLE = 10;

/** The relative step over which the signed distance's slope is measured. */
const PROBE = 1e-3;

/** A point of the boundary, found on a line. */
export interface Crossing {
  time: number;
  line: Line;
  u: number;
  spots: number[];
  level: number;
}

export class BoundaryLocator {
  readonly problem: Problem;
  readonly today: readonly number[];
  /** Set once a search has found nothing in a range that the method did not wholly cover. */
  incomplete = false;
  private readonly region: ExerciseRegion;
  private readonly dividendBound?: DividendBound;
  private lastMoment?: ExerciseRegion;

  constructor(problem: Problem, region: ExerciseRegion) {
    this.problem = problem;
    this.today = spotsOf(problem.model);
    this.region = region;
    this.dividendBound = DividendBound.of(problem);
  }

  /**
   * The method's signed distance. Whatever the method, an option is exercised only in the money, at expiry always
   * there, and never where waiting for a dividend is sure to be worth more.
   */
  signedDistance(time: number, spots: readonly number[]): number {
    if (!(this.problem.payoff.gain(spots) > 0)) return Infinity;
    if (time >= this.problem.expiry) return -Infinity;
    if (!this.mayExercise(time) || this.dividendBound?.rulesOutAt(time, spots)) return Infinity;
    return this.regionAt(time).signedDistance(time, spots);
  }

  /** Whether it is known without asking the method that exercising at `time` is optimal nowhere. */
  rulesOut(time: number): boolean {
    return (
      time < this.problem.expiry && (!this.mayExercise(time) || (this.dividendBound?.rulesOutEverywhere(time) ?? false))
    );
  }

  uncertainty({ time, spots }: { time: number; spots: readonly number[] }): number {
    if (time >= this.problem.expiry) return 0;
    const uncertainty = this.regionAt(time).uncertainty(time, spots);
    return uncertainty < UNKNOWN_UNCERTAINTY ? uncertainty : UNKNOWN_UNCERTAINTY;
  }

  /**
   * The uncertainty of a crossing's u. A method's is for a move straight across the edge: of a basket's whole side, or
   * of the leading asset. A line that meets the edge at a slant must run farther to cross the same width.
   */
  uncertaintyAlong(crossing: Crossing, uncertainty = this.uncertainty(crossing)): number {
    const { payoff } = this.problem;
    const { time, spots, line } = crossing;
    const rise = (assets: readonly number[]): number => {
      const sides = [-PROBE, PROBE].map((u) =>
        Math.abs(this.signedDistance(time, pointOn({ origin: spots, assets }, u))),
      );
      return Math.max(...sides.filter(Number.isFinite));
    };
    const across = assetsAcrossEdge(payoff, spots);
    const slant = rise(across) / rise(line.assets);
    return uncertainty > 0 && slant > 1 ? Math.min(uncertainty * slant, UNKNOWN_UNCERTAINTY) : uncertainty;
  }

  /** The uncertainty up to which an edge is good enough to trade on. */
  get tolerance(): number {
    return this.region.tolerance ?? RELIABLE;
  }

  get solvesEachAnchor(): boolean {
    return this.region.solvesEachAnchor ?? false;
  }

  get derivatives(): BoundaryDerivatives | undefined {
    return this.region.derivatives;
  }

  boundaryGreeks(time: number, spots: readonly number[]): BoundaryGreeks | null {
    if (!isPositiveBasket(this.problem.payoff) || !this.mayExercise(time) || this.rulesOut(time)) return null;
    return this.region.boundaryGreeks?.(time, spots) ?? null;
  }

  /** The segments of a line that lie in the region, in order of u. */
  segments(time: number, line: Line): Segment<Crossing>[] {
    if (this.rulesOut(time)) return [];
    const { payoff } = this.problem;
    const { segments, complete } = scan((u) => this.signedDistance(time, pointOn(line, u)), atTheMoney(payoff, line));
    if (!complete && segments.every(({ from, to }) => from === null && to === null)) this.incomplete = true;
    const crossing = (u: number | null): Crossing | null => {
      if (u === null) return null;
      const spots = pointOn(line, u);
      return { time, line, u, spots, level: payoff.level(spots) };
    };
    return segments.map(({ from, to }) => ({ from: crossing(from), to: crossing(to) }));
  }

  crossings(time: number, line: Line): Crossing[] {
    return endsOf(this.segments(time, line));
  }

  /** Where exercise starts at the mix of `spots`. */
  start(time: number, spots: readonly number[]): Crossing | undefined {
    return this.nearestTheStrike(this.crossings(time, triggerRay(this.problem.payoff, spots)));
  }

  nearestTheStrike(crossings: readonly Crossing[]): Crossing | undefined {
    return nearest(crossings, ({ level }) => Math.abs(level - this.problem.payoff.strike));
  }

  /** Spots at the mix of `spots`, about where exercise starts at the first of `times` at which it does. */
  anchor(times: readonly number[], spots: readonly number[]): number[] {
    const ray = triggerRay(this.problem.payoff, spots);
    const centre = atTheMoney(this.problem.payoff, ray);
    for (const time of times) {
      const start = this.start(time, spots);
      if (start && Math.abs(start.u - centre) < FARTHEST_ANCHOR) return start.spots;
    }
    return pointOn(ray, centre);
  }

  /** The amount that moves along the line at a crossing: a relative move times this is a change of level. */
  movingAmount({ line, spots }: Crossing): number {
    return Math.abs(levelSlope(this.problem.payoff, line, spots));
  }

  edge(crossing: Crossing, uncertainty: number): Edge {
    return {
      level: crossing.level,
      error: uncertainty * this.movingAmount(crossing),
      reliable: uncertainty <= this.tolerance,
    };
  }

  /** The edges along one curve of the boundary, which may have gaps. */
  edges(curve: readonly (Crossing | null | undefined)[]): (Edge | null)[] {
    const uncertainties = sampleSparsely(curve, this.tolerance, (crossing) => this.uncertainty(crossing));
    const { payoff, notional } = this.problem;
    return curve.map((crossing, k) => {
      if (!crossing) return null;
      const edge = this.edge(crossing, this.uncertaintyAlong(crossing, uncertainties[k]));
      const isOutlier = !edge.reliable && Math.abs(edge.level - payoff.strike) > FARTHEST_UNRELIABLE * notional;
      this.incomplete ||= isOutlier;
      return isOutlier ? null : edge;
    });
  }

  /**
   * In the last moment volatility no longer counts and the region is known exactly, which a method only approaches.
   * A put on the maximum and a call on the minimum are the exceptions: volatility harms them where assets tie.
   */
  private regionAt(time: number): ExerciseRegion {
    const { problem } = this;
    if (!problem.payoff.isConvex || time === 0 || time < problem.expiry - JUST_BEFORE) return this.region;
    return (this.lastMoment ??= exerciseRegion(problem, new KnownPath(problem)));
  }

  private mayExercise(time: number): boolean {
    const { exercise } = this.problem;
    return exercise.style === 'american' || (exercise.style === 'bermudan' && exercise.times.includes(time));
  }
}

/** What a view draws on. `explore` is cheap without anchors; with them it may solve again, so call it once. */
export interface ViewContext {
  problem: Problem;
  /** The spots of all the job's assets, those of zero weight too. */
  jobSpots: readonly number[];
  explore(anchors?: readonly (readonly number[])[]): { locator: BoundaryLocator; at: Explorer['at'] };
}

export function endsOf<End>(segments: readonly Segment<End>[]): End[] {
  return segments.flatMap(({ from, to }) => [from, to]).filter((end) => end !== null);
}
