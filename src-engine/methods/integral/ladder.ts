/** Climbs the ladder of resolutions until a judge is content with the last two rungs. */
import type { Sweep } from '../../job/result.ts';
import type { Progress } from '../method.ts';
import { planCollocation, usesRatios } from './collocation.ts';
import { ladderFor, MOST_ALLOWANCE, workAllowance } from './resolution.ts';
import { solveRung, type Rung } from './rung.ts';
import type { Setting } from './setting.ts';
import { System } from './system.ts';

export interface Goal {
  /** The logs of the points around which the boundary is wanted. */
  anchors: readonly Float64Array[];
  /** The most work in one sweep, in rough nanoseconds. */
  workLimit: number;
  /** Shown each rung that converges, with the one before it. */
  isSettled(rung: Rung, below: Rung | undefined): boolean;
  progress?: Progress;
}

export interface Climb {
  /** The last two rungs that converged, the finer first; fewer if fewer did. */
  rungs: Rung[];
  sweeps: Sweep[];
}

/** After this many rungs in a row whose sweeps fail, a finer one will fail too. */
const MOST_FAILURES = 2;
/** Two rungs are needed for any answer at all, and may take this much work in a sweep. */
const MOST_NEEDED_WORK = { fast: 1e9, standard: 4e9, high: 8e9 };
/** A line costs this many times more under local volatility, less the longer wait that is allowed for it. */
const LOCAL_COST = 3;
/** A rung gets fewer sweeps the more each costs. */
const SWEEPS = { least: 5, atLimit: 6, most: 30 };
/** A climb usually takes about this many times the work of its first sweep. */
const USUAL_WORK = 8;

function sweepWork({ legs: { count }, transports }: Setting, system: System): number {
  const lineCost = 60 * count + 2 * count * count + 5 * system.collocation.shape.basis.size;
  return system.lineCount * lineCost * (transports ? LOCAL_COST : 1);
}

/** The lowest rung can check a price, and in few legs the Greeks. It is too coarse to check the boundary's Hessian. */
function lowestRung(setting: Setting): number {
  const { accuracy, outputs } = setting.problem;
  if (accuracy === 'fast') return 0;
  const needsMore = outputs.has('boundary') || (!usesRatios(setting) && (outputs.size > 0 || accuracy === 'high'));
  return needsMore ? 1 : 0;
}

export function climb(setting: Setting, goal: Goal): Climb {
  const sweeps: Sweep[] = [];
  let rungs: Rung[] = [];
  let [failures, done, usual] = [0, 0, 0];
  const collocationAt = planCollocation(setting, goal.anchors);
  for (const resolution of ladderFor(setting).slice(lowestRung(setting))) {
    const system = new System(setting, resolution, collocationAt(resolution));
    const { minorKnotWork } = system;
    const allowance = rungs.length < 2 && minorKnotWork > 1 ? MOST_ALLOWANCE : workAllowance(minorKnotWork);
    const work = sweepWork(setting, system) / allowance;
    if (work > (rungs.length < 2 ? MOST_NEEDED_WORK[setting.problem.accuracy] : goal.workLimit)) break;
    usual ||= USUAL_WORK * work;
    system.onProgress = (share) => goal.progress?.(-Math.expm1(-(done += share * work) / usual));
    const affordable = Math.ceil((SWEEPS.atLimit * goal.workLimit) / work);
    const below = rungs.at(0);
    const rung = solveRung(
      setting,
      resolution,
      system,
      below,
      Math.min(Math.max(affordable, SWEEPS.least), SWEEPS.most),
    );
    sweeps.push(...rung.changes.map((change) => ({ refinement: resolution.index, change })));
    failures = rung.converged ? 0 : failures + 1;
    if (failures === MOST_FAILURES) break;
    if (!rung.converged) continue;
    rungs = below ? [rung, below] : [rung];
    if (goal.isSettled(rung, below)) break;
  }
  return { rungs, sweeps };
}
