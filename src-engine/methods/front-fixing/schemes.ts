/** The refinement levels of `front-fixed` and `layer`, and the work that each accuracy may spend on them. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';

/** Each level is about 1.4 times as fine as the last. */
export const GRID_DENSITIES = [1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16];

export type ByAssets = Record<'oneAsset' | 'twoAssets' | 'threeAssets', number>;

export function forAssets({ oneAsset, twoAssets, threeAssets }: ByAssets, { model: { assets } }: Problem): number {
  return assets.length === 1 ? oneAsset : assets.length === 2 ? twoAssets : threeAssets;
}

/** The most work in one solve, in about microseconds. */
const WORK_LIMITS: Record<Accuracy, ByAssets> = {
  fast: { oneAsset: 1e5, twoAssets: 2e5, threeAssets: 1e6 },
  standard: { oneAsset: 3e5, twoAssets: 8e5, threeAssets: 3e6 },
  high: { oneAsset: 2e6, twoAssets: 5e6, threeAssets: 2e7 },
};

export const workLimit = (problem: Problem): number => forAssets(WORK_LIMITS[problem.accuracy], problem);
