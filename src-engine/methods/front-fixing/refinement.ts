/** Solves finer and finer until three discretisations in a row agree, or the work runs out. */
import { EngineError } from '../../errors.ts';
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import type { Progress } from '../method.ts';
import type { Basket } from './basket.ts';
import type { Layout } from './layout.ts';
import { Reading, setupFor } from './level.ts';
import type { Scheme, Solution } from './solver.ts';

export const FINENESSES = [1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16];
const RUNGS_NEEDED = 3;
/** Where the boundary will not settle on more rungs than this, finer ones seldom help. */
const MOST_FAILURES = 2;
/** The most work in one solve, in about microseconds, by the number of assets. */
const WORK_LIMITS: Record<Accuracy, number[]> = {
  fast: [1e5, 2e5, 1e6],
  standard: [3e5, 8e5, 3e6],
  high: [2e6, 5e6, 2e7],
};
/** Rather than refuse, one solve may take this many times the usual work. */
const LAST_RESORT = 4;
/** A solve is of no use if its boundary was left moving by more than this share of a deviation. */
const MOST_UNSETTLED = 0.02;

export function workLimit({ accuracy, model }: Problem): number {
  return WORK_LIMITS[accuracy][model.assets.length - 1];
}

export type Verdict = 'good' | 'rough' | 'useless';

export function isSettled({ setup, solution }: Reading<Solution>): boolean {
  return solution.unsettled <= MOST_UNSETTLED * setup.layout.deviation;
}

/** The last three discretisations, finest first. */
export function climb<Own extends Solution>(
  scheme: Scheme<Own>,
  basket: Basket,
  layout: Layout,
  judge: (readings: Reading<Own>[]) => Verdict,
  progress: Progress,
): Reading<Own>[] {
  const limit = workLimit(basket.problem);
  if (scheme.work(setupFor(basket, layout, FINENESSES[RUNGS_NEEDED - 1])) > LAST_RESORT ** 2 * limit) {
    const count = basket.periods.length;
    throw new EngineError('not-converged', `it cannot cover ${count} periods of the curves in reasonable time`);
  }
  let readings: Reading<Own>[] = [];
  let verdict: Verdict = 'useless';
  let [done, failures] = [0, 0];
  for (const [index, fineness] of FINENESSES.entries()) {
    const setup = setupFor(basket, layout, fineness);
    const cost = scheme.work(setup);
    if (index >= RUNGS_NEEDED && cost > (verdict === 'useless' ? LAST_RESORT : 1) * limit) break;
    // How many rungs it will take is not known, so the share done only ever nears 1.
    const solution = scheme.solve(setup, (share) =>
      progress(1 - limit / (limit + LAST_RESORT * (done + share * cost))),
    );
    done += cost;
    const reading = new Reading(scheme, setup, solution);
    if (isSettled(reading)) readings = [reading, ...readings].slice(0, RUNGS_NEEDED);
    else if (++failures > MOST_FAILURES) break;
    if (readings.length === RUNGS_NEEDED) verdict = judge(readings);
    if (verdict === 'good') break;
  }
  if (readings.length < RUNGS_NEEDED) throw new EngineError('not-converged', 'its boundary would not settle');
  return readings;
}
