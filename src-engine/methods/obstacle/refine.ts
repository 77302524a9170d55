/** Solves on finer and finer grids until the price meets its target or the work runs out. */
import { EngineError } from '../../errors.ts';
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { largestMagnitude } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import { mostShortfall, priceTarget, stateCount } from '../accuracy.ts';
import type { Progress } from '../method.ts';
import { estimateFrom, LEVELS_NEEDED, type Estimate, type Level } from './extrapolate.ts';
import { solve } from './march.ts';
import { workOf, type Plan } from './plan.ts';
import { read } from './reading.ts';
import { stepCount } from './schedule.ts';

/** Each is about √2 times the last: doubling would cost sixteen times as much on three axes. */
export const FINENESSES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024];

/** Each list is by the number of axes. */
interface Effort {
  /** The least fineness to stop at: coarser grids can agree by chance, and their Greeks are rough. */
  least: number[];
  /** The most nodes times steps in one solve. */
  work: number[];
}

const EFFORTS: Record<Accuracy, Effort> = {
  fast: { least: [12, 8, 6], work: [1e6, 4e6, 2e7] },
  standard: { least: [32, 16, 8], work: [4e6, 2e7, 1.2e8] },
  high: { least: [96, 24, 12], work: [4e7, 2e8, 6e8] },
};

/** Rather than refuse, one solve may take this many times the usual work. */
const LAST_RESORT = 4;
/** Of the notional or the price: what rounding may cost, which refinement does not show. */
const UNSEEN_ERROR = 1e-8;

export function effortFor(problem: Problem): Record<keyof Effort, number> {
  const { least, work } = EFFORTS[problem.accuracy];
  const index = stateCount(problem) - 1;
  return { least: least[index], work: work[index] };
}

/** The finest fineness up to `most` that costs at most `work`; the coarsest if none does. */
export function affordableFineness(plan: Plan, most: number, work: number): number {
  return FINENESSES.findLast((fineness) => fineness <= most && workOf(plan, fineness) <= work) ?? FINENESSES[0];
}

/** The finenesses at which every period has fewer steps than at the next. A short one has two at both 3 and 4. */
export function levelsOf({ stages }: Plan): number[] {
  const periods = stages.flatMap((stage) => stage.periods);
  return FINENESSES.filter((fineness, k) =>
    periods.every((period) => stepCount(period, fineness) < stepCount(period, FINENESSES[k + 1] ?? Infinity)),
  );
}

export interface Refined extends Estimate {
  fineness: number;
  /** The recent change in gamma, over what is allowed; 0 if the Greeks are not asked for. */
  roughness: number;
}

/** How much gamma may change over the last three grids: a share of its largest entry, or in cash of the notional. */
const GAMMA_CHANGE: Record<Accuracy, number> = { fast: 0.15, standard: 0.05, high: 0.02 };
const LEAST_CASH_GAMMA = 0.1;

/** The price can settle while gamma has not, above all within a few cells of the exercise region. */
export function roughnessOf(problem: Problem, levels: Level[]): number {
  if (!problem.outputs.has('greeks') || levels.some(({ reading }) => reading.exercised)) return 0;
  const spots = spotsOf(problem.model);
  const [finest, ...coarser] = levels
    .toReversed()
    .map(({ reading }) => reading.gamma.flatMap((row, i) => row.map((entry, j) => entry * spots[i] * spots[j])));
  const size = Math.max(largestMagnitude(finest), LEAST_CASH_GAMMA * problem.notional);
  const change = largestMagnitude(coarser.flatMap((gamma) => gamma.map((entry, at) => entry - finest[at])));
  return change / (GAMMA_CHANGE[problem.accuracy] * size);
}

export const targetFor = (problem: Problem, { reading }: Estimate): number =>
  priceTarget('obstacle', problem, reading.price);

export function refine(problem: Problem, plan: Plan, progress: Progress): Refined {
  const { least, work } = effortFor(problem);
  const finenesses = levelsOf(plan);
  if (workOf(plan, finenesses[LEVELS_NEEDED - 1]) > LAST_RESORT * work) {
    const periods = plan.stages.reduce((count, stage) => count + stage.periods.length, 0);
    throw new EngineError('not-converged', `its grid cannot step through ${periods} dates in reasonable time`);
  }
  const spots = spotsOf(problem.model);
  const levels: Level[] = [];
  let done = 0;
  let index = Math.max(finenesses.indexOf(affordableFineness(plan, least, work)) - LEVELS_NEEDED + 1, 0);
  for (; ; index++) {
    const fineness = finenesses[index];
    const cost = workOf(plan, fineness);
    // How many levels it will take is not known, so the share done only ever nears 1.
    const onTime = (time: number): void => progress(1 - work / (work + done + cost * (1 - time / problem.expiry)));
    levels.push({ fineness, reading: read(solve(problem, plan, fineness, { onTime }), spots) });
    done += cost;
    if (levels.length < LEVELS_NEEDED) continue;
    const estimate = estimateFrom(levels);
    const miss = estimate.error / targetFor(problem, estimate);
    const roughness = roughnessOf(problem, levels.slice(-3));
    // Across a thin axis a wider grid does more for gamma than a finer one.
    const allowed = miss > mostShortfall('obstacle') ? LAST_RESORT : miss > 1 || (roughness > 1 && !plan.thin) ? 1 : 0;
    const goesOn = index + 1 < finenesses.length && workOf(plan, finenesses[index + 1]) <= allowed * work;
    if (goesOn) continue;
    const { reading, error } = estimate;
    const unseen = reading.exercised ? 0 : UNSEEN_ERROR * Math.max(problem.notional, reading.price);
    return { reading, error: error + unseen, fineness, roughness };
  }
}
