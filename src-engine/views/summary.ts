import type { Problem } from '../job/problem.ts';
import type { BoundarySummary } from '../job/result.ts';
import type { ExerciseRegion } from '../methods/method.ts';
import { spotsOf } from '../models/model.ts';

export function summariseBoundary(
  problem: Problem,
  region: ExerciseRegion,
): { summary: Omit<BoundarySummary, 'sweeps'>; warnings: string[] } {
  const none = { level: null, dTime: null, gradient: null, hessian: null };
  return { summary: { ...(region.boundaryGreeks?.(0, spotsOf(problem.model)) ?? none), trigger: null }, warnings: [] };
}
