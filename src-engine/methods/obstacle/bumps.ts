/** Vega, rho and correlation risk: differences of two solves on one and the same grid. */
import type { Problem } from '../../job/problem.ts';
import { spotsOf } from '../../models/model.ts';
import { bumpedModels, type Bump } from '../bumps.ts';
import type { Progress } from '../method.ts';
import { realigned } from './frame.ts';
import { solve } from './march.ts';
import { valuationPlan, type PlanOptions } from './plan.ts';
import { read, withinBounds } from './reading.ts';

export function sensitivity(
  problem: Problem,
  bump: Bump,
  density: number,
  options: PlanOptions,
  progress: Progress,
): number {
  const { moved, down, up } = bumpedModels(problem, bump, options.locallyRefined === true);
  const spots = spotsOf(problem.model);
  const plan = valuationPlan({ ...problem, model: moved((down + up) / 2) }, options);
  const isThin = plan.thin || options.widened === true;
  const [low, high] = [down, up].map((by, done) => {
    const bumped = { ...problem, model: moved(by) };
    const onTime = (time: number): void => progress((done + 1 - time / problem.expiry) / 2);
    // Left as it is, the frame would turn part of a wide axis's moves into a thin one, which cannot hold them.
    const frame = bump.of === 'vol' && isThin ? realigned(plan.frame, bumped) : plan.frame;
    return withinBounds(bumped, read(solve(bumped, { ...plan, frame }, density, { onTime }), spots), spots).price;
  });
  return (high - low) / (up - down);
}
