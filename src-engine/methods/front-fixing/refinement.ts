/** Solves finer and finer until three levels in a row agree, or the work runs out. */
import { EngineError } from '../../errors.ts';
import type { Progress } from '../method.ts';
import type { Basket } from './basket.ts';
import type { Layout } from './layout.ts';
import { Level, contextFor } from './level.ts';
import { GRID_DENSITIES, workLimit } from './schemes.ts';
import type { Solver, Solution } from './solver.ts';

const LEVELS_NEEDED = 3;
/** Where the boundary fails to converge on more levels than this, finer ones seldom help. */
const MOST_FAILURES = 2;
/** Rather than refuse, one solve may take this many times the usual work. */
const LAST_RESORT = 4;
/** A solve is of no use if its boundary was left moving by more than this fraction of a deviation. */
const MOST_LAST_MOVE = 0.02;

/** An `inaccurate` result is worth refining within the usual work, and an `unusable` one beyond it. */
export type Convergence = 'converged' | 'inaccurate' | 'unusable';

export function hasConvergedBoundary({ context, solution }: Level<Solution>): boolean {
  return solution.lastMove <= MOST_LAST_MOVE * context.layout.deviation;
}

/** The last three levels, finest first. */
export function refine<Own extends Solution>(
  solver: Solver<Own>,
  basket: Basket,
  layout: Layout,
  assess: (levels: Level<Own>[]) => Convergence,
  progress: Progress,
): Level<Own>[] {
  const limit = workLimit(basket.problem);
  if (solver.work(contextFor(basket, layout, GRID_DENSITIES[LEVELS_NEEDED - 1])) > LAST_RESORT ** 2 * limit) {
    const count = basket.periods.length;
    throw new EngineError('not-converged', `it cannot cover ${count} periods of the curves in reasonable time`);
  }
  let levels: Level<Own>[] = [];
  let convergence: Convergence = 'unusable';
  let [done, failures] = [0, 0];
  for (const [index, gridDensity] of GRID_DENSITIES.entries()) {
    const context = contextFor(basket, layout, gridDensity);
    const cost = solver.work(context);
    if (index >= LEVELS_NEEDED && cost > (convergence === 'unusable' ? LAST_RESORT : 1) * limit) break;
    // How many levels it will take is not known, so the fraction done only ever nears 1.
    const solution = solver.solve(context, (fraction) =>
      progress(1 - limit / (limit + LAST_RESORT * (done + fraction * cost))),
    );
    done += cost;
    const level = new Level(solver, context, solution);
    if (hasConvergedBoundary(level)) levels = [level, ...levels].slice(0, LEVELS_NEEDED);
    else if (++failures > MOST_FAILURES) break;
    if (levels.length === LEVELS_NEEDED) convergence = assess(levels);
    if (convergence === 'converged') break;
  }
  if (levels.length < LEVELS_NEEDED) throw new EngineError('not-converged', 'its boundary would not settle');
  return levels;
}
