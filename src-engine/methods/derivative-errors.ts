/** The check that a derivative must pass to be given: its error is small against the derivative itself, or negligible. */
import { largestMagnitude } from '../math/matrix.ts';

export interface Tolerance {
  /** As a fraction of the derivative's largest entry. */
  relative: number;
  /** As a fraction of a natural size, which for the boundary's derivatives is its level. */
  negligible: number;
}

export type BoundaryDerivative = 'dTime' | 'gradient' | 'hessian';

/**
 * At `standard`. Each row measures the error in its own way. `integral` takes the whole change between two refinement
 * levels, several times the finer one's error; the others estimate the error itself. `projection` is held to less, as its
 * boundary is good to 1%. `differences` serves the methods whose boundary has no derivatives of its own.
 */
export const BOUNDARY_TOLERANCES = {
  integral: {
    dTime: { relative: 0.04, negligible: 2e-4 },
    gradient: { relative: 0.04, negligible: 3e-3 },
    hessian: { relative: 0.12, negligible: 0.02 },
  },
  frontFixing: {
    dTime: { relative: 0.02, negligible: 2e-4 },
    gradient: { relative: 0.02, negligible: 2e-3 },
    hessian: { relative: 0.08, negligible: 0.015 },
  },
  projection: {
    dTime: { relative: 0.1, negligible: 0.02 },
    gradient: { relative: 0.1, negligible: 0.02 },
    hessian: { relative: 0.25, negligible: 0.02 },
  },
  differences: {
    dTime: { relative: 0.03, negligible: 2e-3 },
    gradient: { relative: 0.03, negligible: 2e-3 },
    hessian: { relative: 0.03, negligible: 0.01 },
  },
} satisfies Record<string, Record<BoundaryDerivative, Tolerance>>;

/** `error` is the largest among the `entries`. False if it is NaN. */
export function isWithin(
  { relative, negligible }: Tolerance,
  entries: readonly number[],
  error: number,
  naturalSize: number,
): boolean {
  return error <= Math.max(relative * largestMagnitude(entries), negligible * naturalSize);
}
