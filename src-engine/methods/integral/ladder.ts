/** Climbs the ladder of resolutions until a judge is content with the last two rungs. */
import type { Sweep } from '../../job/result.ts';
import { usesRatios } from './collocation.ts';
import { ladderFor, lineCost } from './resolution.ts';
import { planRung, solveRung, type Rung } from './rung.ts';
import type { Setting } from './setting.ts';

export interface Climb {
  /** The last two rungs that converged, the finer first; fewer if fewer did. */
  rungs: Rung[];
  sweeps: Sweep[];
}

/** After this many rungs in a row whose sweeps fail, a finer one will fail too. */
const MOST_FAILURES = 2;
/** Two rungs are needed for any answer at all, and may take this many times the work limit. */
const OVERDRAFT = 4;
/** A line costs this many times more under local volatility, less the longer wait that is allowed for it. */
const LOCAL_COST = 3;
const MOST_SWEEPS = 30;
/** A rung gets fewer sweeps the more each costs. */
const SWEEPS_AT_LIMIT = 4;

/** `isSettled` is shown each rung that converges, with the one before it. */
export function climb(
  setting: Setting,
  anchors: readonly Float64Array[],
  workLimit: number,
  isSettled: (rung: Rung, below: Rung | undefined) => boolean,
): Climb {
  let rungs: Rung[] = [];
  const sweeps: Sweep[] = [];
  let failures = 0;
  // The lowest rung is too coarse to check a Hessian against.
  const lowest =
    setting.problem.outputs.has('boundary') && setting.problem.accuracy !== 'fast' && usesRatios(setting) ? 1 : 0;
  for (const resolution of ladderFor(setting).slice(lowest)) {
    const system = planRung(setting, resolution, anchors);
    const work =
      system.lineCount *
      lineCost(setting.legs.count, system.collocation.shape.basis.size) *
      (setting.transports ? LOCAL_COST : 1);
    if (work > workLimit * (rungs.length < 2 ? OVERDRAFT : 1)) break;
    const below = rungs.at(0);
    const rung = solveRung(
      setting,
      resolution,
      system,
      below,
      Math.min(Math.ceil((SWEEPS_AT_LIMIT * workLimit) / work) + 2, MOST_SWEEPS),
    );
    sweeps.push(...rung.changes.map((change) => ({ refinement: resolution.index, change })));
    failures = rung.converged ? 0 : failures + 1;
    if (failures === MOST_FAILURES) break;
    if (!rung.converged) continue;
    rungs = below ? [rung, below] : [rung];
    if (isSettled(rung, below)) break;
  }
  return { rungs, sweeps };
}
