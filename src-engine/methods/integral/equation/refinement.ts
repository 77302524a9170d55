/** Solves the boundary at one refinement level after another, until the caller is content with the last two. */
import type { Sweep } from '../../../job/result.ts';
import type { Progress } from '../../method.ts';
import { usesRatios, type SolverContext } from '../problem/context.ts';
import { resolutionsFor, type Resolution } from '../problem/resolution.ts';
import { SCHEMES } from '../schemes.ts';
import { startingGuessAt } from '../surface/first-guess.ts';
import type { Surface } from '../surface/surface.ts';
import { changeOn, fitted, planCollocation, surfaceOn } from './collocation.ts';
import { findFixedPoint } from './newton.ts';
import { System } from './system.ts';

/** The boundary solved at one resolution. */
export interface SolvedLevel {
  resolution: Resolution;
  system: System;
  surface: Surface;
  /** What the iterations added to the first guess. */
  correction: Surface;
  changes: number[];
  converged: boolean;
}

/**
 * Starts from the first guess plus the correction that the coarser level found for it. The guess has the sharp features
 * near expiry that a coarser surface misses, and the correction is smooth.
 */
function solveLevel(
  context: SolverContext,
  resolution: Resolution,
  system: System,
  coarser: SolvedLevel | undefined,
  mostIterations: number,
): SolvedLevel {
  const { collocation } = system;
  const { panels, times, points } = collocation;
  const guesses: number[] = [];
  const corrected: number[] = [];
  for (const time of times) {
    const guessFor = startingGuessAt(context, panels, time);
    for (const point of points) {
      const guess = guessFor(point.mix);
      guesses.push(guess);
      corrected.push(guess + (coarser?.correction.logBoundary(time, point) ?? 0));
    }
  }
  const start = fitted(collocation, corrected);
  const { coefficients, ...outcome } = findFixedPoint(context, system, start, resolution.stepTolerance, mostIterations);
  const added = fitted(collocation, guesses).map((guess, at) => coefficients[at] - guess);
  const surface = surfaceOn(collocation, coefficients);
  return { resolution, system, surface, correction: changeOn(collocation, added), ...outcome };
}

interface Goal {
  /** The logs of the points around which the boundary is wanted. */
  anchors: readonly Float64Array[];
  /** The most work in one iteration, in rough nanoseconds. */
  workLimit: number;
  /** Shown each level that converges, with the one before it. */
  isSettled(level: SolvedLevel, coarser: SolvedLevel | undefined): boolean;
  progress?: Progress;
}

interface Refinement {
  /** The last two levels that converged, the finer first; fewer if fewer did. */
  levels: SolvedLevel[];
  sweeps: Sweep[];
}

/** After this many levels in a row whose iterations fail, a finer one will fail too. */
const MOST_FAILURES = 2;
/** A line costs this many times more under local volatility, less the longer wait that is allowed for it. */
const LOCAL_COST = 3;
/** A level gets fewer iterations the more each costs. */
const ITERATIONS = { least: 5, atLimit: 6, most: 30 };
/** A solve usually takes about this many times the work of its first iteration. */
const USUAL_WORK = 8;

/** The two levels that any answer needs get all of this, so that minor knots never have a job refused. */
const MOST_ALLOWANCE = 2.5;

/**
 * The limits grow by the factor that minor knots add to the work, so that a curve neither costs a job a refinement
 * level nor buys it one.
 */
export function workAllowance(minorKnotWork: number): number {
  return Math.min(minorKnotWork, MOST_ALLOWANCE);
}

function iterationWork({ legs: { count }, transports }: SolverContext, system: System): number {
  const lineCost = 60 * count + 2 * count * count + 5 * system.collocation.shape.basis.size;
  return system.lineCount * lineCost * (transports ? LOCAL_COST : 1);
}

/** The lowest level can check a price, and in few legs the Greeks. It is too coarse to check the boundary's Hessian. */
function firstLevel(context: SolverContext): number {
  const { accuracy, outputs } = context.problem;
  if (accuracy === 'fast') return 0;
  const needsMore = outputs.has('boundary') || (!usesRatios(context) && (outputs.size > 0 || accuracy === 'high'));
  return needsMore ? 1 : 0;
}

export function refine(context: SolverContext, goal: Goal): Refinement {
  const sweeps: Sweep[] = [];
  let levels: SolvedLevel[] = [];
  let [failures, done, usual] = [0, 0, 0];
  const collocationAt = planCollocation(context, goal.anchors);
  for (const resolution of resolutionsFor(context).slice(firstLevel(context))) {
    const system = new System(context, resolution, collocationAt(resolution));
    const { minorKnotWork } = system;
    const allowance = levels.length < 2 && minorKnotWork > 1 ? MOST_ALLOWANCE : workAllowance(minorKnotWork);
    const work = iterationWork(context, system) / allowance;
    if (work > (levels.length < 2 ? SCHEMES[context.problem.accuracy].mostNeededWork : goal.workLimit)) break;
    usual ||= USUAL_WORK * work;
    system.onProgress = (fraction) => goal.progress?.(-Math.expm1(-(done += fraction * work) / usual));
    const affordable = Math.ceil((ITERATIONS.atLimit * goal.workLimit) / work);
    const coarser = levels.at(0);
    const mostIterations = Math.min(Math.max(affordable, ITERATIONS.least), ITERATIONS.most);
    const level = solveLevel(context, resolution, system, coarser, mostIterations);
    sweeps.push(...level.changes.map((change) => ({ refinement: resolution.index, change })));
    failures = level.converged ? 0 : failures + 1;
    if (failures === MOST_FAILURES) break;
    if (!level.converged) continue;
    levels = coarser ? [level, coarser] : [level];
    if (goal.isSettled(level, coarser)) break;
  }
  return { levels, sweeps };
}
