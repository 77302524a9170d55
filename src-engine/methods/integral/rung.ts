/** One rung of the ladder: the boundary solved at one resolution. */
import { fitted, type Collocation } from './collocation.ts';
import { firstGuess } from './first-guess.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { Surface } from './surface/surface.ts';
import { findFixedPoint } from './sweeps.ts';
import type { System } from './system.ts';

export interface Rung {
  resolution: Resolution;
  system: System;
  surface: Surface;
  /** The first guess, fitted as the surface is. */
  guess: Surface;
  changes: number[];
  converged: boolean;
}

function surfaceOn({ spec, panels, shape }: Collocation, coefficients: Float64Array, legCount: number): Surface {
  return new Surface({ shape: spec, panels, coefficients }, legCount, shape);
}

/**
 * Starts from the first guess plus the correction that the rung below found for it. The guess has the sharp features
 * near expiry that a coarser surface misses, and the correction is smooth.
 */
export function solveRung(
  setting: Setting,
  resolution: Resolution,
  system: System,
  below: Rung | undefined,
  mostSweeps: number,
): Rung {
  const { collocation } = system;
  const { times, points } = collocation;
  const guessed = fitted(collocation, (node, p) => firstGuess(setting, times[node], points[p].mix));
  const corrections = fitted(collocation, (node, p) =>
    below ? below.surface.logBoundary(times[node], points[p]) - below.guess.logBoundary(times[node], points[p]) : 0,
  );
  const start = guessed.map((coefficient, at) => coefficient + corrections[at]);
  const { coefficients, changes, converged } = findFixedPoint(
    setting,
    system,
    start,
    resolution.sweepTolerance,
    mostSweeps,
  );
  const [surface, guess] = [coefficients, guessed].map((own) => surfaceOn(collocation, own, setting.legs.count));
  return { resolution, system, surface, guess, changes, converged };
}
