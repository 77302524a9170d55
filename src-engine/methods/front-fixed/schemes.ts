/** The method's tuning, at grid density 1. The refinement levels are in front-fixing/schemes.ts. */
import type { ByAssets } from '../front-fixing/schemes.ts';

export const GRID_SCHEME = {
  /** On one side of the strike or the boundary. */
  nodes: 10,
  /** In the option's life, and at least in any period. */
  steps: 8,
  leastSteps: 2,
  /** The nodes are even over this many deviations from the strike, and from the boundary. */
  core: { european: 1.5, premium: 0.7 },
  /** After a change in the curves a thin layer forms at the boundary, for which the core shrinks by this factor. */
  restartCore: 0.4,
  /** A line that is longer than this, in the inverse sinh of its reach, has more nodes in proportion. */
  usualLength: 3.3,
  /** The lines lengthen with this power of the density, so that refinement shows the effect of their ends. */
  reachPower: 0.15,
};

/** Newton's method for the boundary, within one time step. */
export const NEWTON_SCHEME = {
  mostIterations: 20,
  /** It ends when no line moves by more than this fraction of the deviation so far. */
  tolerance: 1e-2,
  /** How far each linear solve shrinks its error. The iterations that follow shrink it further. */
  linearTolerance: 1e-2,
  /** A line whose residual keeps more than this fraction of itself takes the secant in place of Newton's slope. */
  slowContraction: 0.2,
  /** A move below this fraction of the largest says more about the neighbouring lines than about its own. */
  significantMove: 0.1,
  /** The first trial boundary lies this many deviations from its limit. */
  firstOffset: 1,
};

/** Microseconds for one node in one step. */
export const NODE_COST: ByAssets = { oneAsset: 3, twoAssets: 2, threeAssets: 2.5 };
