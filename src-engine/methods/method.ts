/** What the rest of the engine knows of a numerical method. Spots and Greeks are in the problem's asset order. */
import type { Problem } from '../job/problem.ts';
import type { BoundaryGreeks, Result, Sweep } from '../job/result.ts';
import type { MethodName } from '../job/schema.ts';
import type { Form } from '../payoffs/payoff.ts';

/** Told the fraction of the work that is done, from 0 to 1. It may throw to stop the work. */
export type Progress = (fraction: number) => void;

/** The derivatives of the level F at which exercise starts, each null where the method cannot vouch for it. */
export interface BoundaryDerivatives {
  /** By calendar time, at the mix of `spots`. */
  byTime(time: number, spots: readonly number[]): number | null;
  /** The first and the second by a share, along the mixes of `spotsAt`. */
  byShare(time: number, spotsAt: (share: number) => number[], share: number): [number | null, number | null];
  /** Today and at today's mix, for a basket with positive weights. */
  byAngles(): { gradient: number[] | null; hessian: number[][] | null };
}

/** Where exercising is optimal. Times are years from today; at a dividend's time, just after it is paid. */
export interface ExerciseRegion {
  /**
   * At most 0 where exercising is optimal, and positive elsewhere. Continuous across the edge, and near it about the
   * relative move of the underlying that reaches it. Infinity when exercise is not allowed or never optimal at `time`;
   * NaN where the method has not looked.
   */
  signedDistance(time: number, spots: ArrayLike<number>): number;
  /** How far the edge near this point may be misplaced, as a relative move. May be slow. */
  uncertainty(time: number, spots: ArrayLike<number>): number;
  /** At the mix of `spots`, from a method whose boundary is smooth; null where it has none to vouch for. */
  boundaryGreeks?(time: number, spots: ArrayLike<number>): BoundaryGreeks | null;
  /** The uncertainty up to which an edge counts as reliable, from a method with a target of its own for the boundary. */
  tolerance?: number;
  /** Whether each anchor costs a solve that holds only at its mix, so that anchors are best few and on the edge. */
  solvesEachAnchor?: boolean;
  /** From a method that takes them one kind at a time, and better than differences of `signedDistance` can. */
  derivatives?: BoundaryDerivatives;
}

export interface SpotFigures {
  price: number;
  delta: number[];
  gamma: number[][];
  errorEstimate: number;
}

/** A solved problem, open to questions about other spots and times. */
export interface Explorer {
  region: ExerciseRegion;
  /** Today's figures at other spots; null where the method has not looked. Given an `asset`, only its own Greeks are wanted. */
  at(spots: readonly number[], asset?: number): SpotFigures | null;
  /** The same without the Greeks, from a method for which they are most of the work. */
  priceAt?(spots: readonly number[]): Pick<SpotFigures, 'price' | 'errorEstimate'> | null;
}

export interface Figures extends Omit<Result, 'method' | 'methodReason' | 'boundary'> {
  sweeps?: Sweep[];
}

/**
 * A valuation runs in three steps so that it can be spread over workers: `prepare` once, then the parts in any order,
 * then `finish`. State and parts are plain data, and their number never depends on the machine.
 */
export interface Method<State = unknown, Part = unknown> {
  name: MethodName;
  /** It is asked about no other payoff, so a new form is refused until a method lists it. */
  payoffForms: readonly Form[];
  /** Why it cannot value this problem, reading on from its name ("cannot value cash dividends"); else undefined. */
  objection(problem: Problem): string | undefined;
  /** Why `auto` should pass it over although it could run, in the same form. */
  reservation?(problem: Problem): string | undefined;
  /** Whether its figures include `bounds` and `hedging` when the problem asks. If not, `regression` supplies them. */
  simulates(problem: Problem): boolean;
  /** Throws a `not-converged` error rather than return figures it does not trust. */
  prepare(problem: Problem, progress: Progress): State;
  /** The price's error estimate, if it misses the accuracy asked for. `auto` then tries the other methods that can tell. */
  missedBy?(problem: Problem, state: State): number | undefined;
  partCount(problem: Problem, state: State): number;
  runPart(problem: Problem, state: State, index: number, progress: Progress): Part;
  /** Includes the Greeks when the problem asks for them. */
  finish(problem: Problem, state: State, parts: Part[]): Figures;
  /**
   * Without `anchors`, answers near today's spots from the state as it stands. With them, the answers must also hold
   * around each of those spot vectors, which may take a new solve.
   */
  explore(problem: Problem, state: State, anchors?: readonly (readonly number[])[]): Explorer;
}
