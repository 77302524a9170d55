/** The work that follows a solve, cut into parts that can run anywhere. */
import type { HedgingBatch } from '../../simulation/hedging.ts';
import type { Progress } from '../method.ts';
import { greekPart, greekPartCount } from './greeks.ts';
import type { Sensitivities } from './sensitivities.ts';
import type { Setting } from './setting.ts';
import type { Solution } from './solve.ts';
import { Surface } from './surface/surface.ts';
import { BOUNDS_BATCHES, boundsBatch, type BoundsBatch } from './verify/bounds.ts';
import { HEDGING_BATCHES, hedgingBatch } from './verify/hedging.ts';

export interface Part {
  greeks?: Sensitivities;
  bounds?: BoundsBatch;
  hedging?: HedgingBatch;
}

export function plannedParts(setting: Setting, solution: Solution): { kind: keyof Part; batch: number }[] {
  const counts = {
    greeks: solution.exerciseNow ? 0 : greekPartCount(setting),
    bounds: BOUNDS_BATCHES,
    hedging: HEDGING_BATCHES,
  };
  return (['greeks', 'bounds', 'hedging'] as const)
    .filter((kind) => setting.problem.outputs.has(kind))
    .flatMap((kind) => Array.from({ length: counts[kind] }, (_, batch) => ({ kind, batch })));
}

export function runPart(setting: Setting, solution: Solution, index: number, progress: Progress): Part {
  const { kind, batch } = plannedParts(setting, solution)[index];
  const surface = solution.surfaces.length > 0 ? new Surface(solution.surfaces[0], setting.legs.count) : null;
  if (kind === 'greeks') return { greeks: greekPart(setting, solution, surface, batch, progress) };
  if (kind === 'bounds') return { bounds: boundsBatch(setting, surface, solution.resolution, batch, progress) };
  return { hedging: hedgingBatch(setting, surface, batch) };
}
