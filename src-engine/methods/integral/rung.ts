/** One rung of the ladder: the boundary solved at one resolution. */
import { fitted, type Collocation } from './collocation.ts';
import { startingGuessAt } from './first-guess.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { Surface } from './surface/surface.ts';
import { findFixedPoint } from './sweeps.ts';
import type { System } from './system.ts';

export interface Rung {
  resolution: Resolution;
  system: System;
  surface: Surface;
  /** What the sweeps added to the first guess. */
  correction: Surface;
  changes: number[];
  converged: boolean;
}

function surfaceOn({ panels, shape }: Collocation, coefficients: Float64Array, legCount: number): Surface {
  return new Surface({ shape: shape.spec, panels, coefficients }, legCount, shape);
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
  const { panels, times, points } = collocation;
  const guesses: number[] = [];
  const corrected: number[] = [];
  for (const time of times) {
    const guessFor = startingGuessAt(setting, panels, time);
    for (const point of points) {
      const guess = guessFor(point.mix);
      guesses.push(guess);
      corrected.push(guess + (below?.correction.logBoundary(time, point) ?? 0));
    }
  }
  const start = fitted(collocation, corrected);
  const { coefficients, changes, converged } = findFixedPoint(
    setting,
    system,
    start,
    resolution.sweepTolerance,
    mostSweeps,
  );
  const added = fitted(collocation, guesses).map((guess, at) => coefficients[at] - guess);
  const surface = surfaceOn(collocation, coefficients, setting.legs.count);
  // Known kinks are in the guess already.
  const plain = panels.map((panel) => ({ ...panel, known: null }));
  const correction = surfaceOn({ ...collocation, panels: plain }, added, setting.legs.count);
  return { resolution, system, surface, correction, changes, converged };
}
