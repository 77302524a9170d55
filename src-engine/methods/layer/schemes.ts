/** The method's tuning, at grid density 1. The refinement levels are in front-fixing/schemes.ts. */

export const TIME_SCHEME = {
  /** Collocation times in the option's life, and at least in any period. */
  nodes: 6,
  leastNodes: 4,
  /** Gauss points in a time integral, for each node of the period. */
  pointsPerNode: 1.6,
  /** The boundary is interpolated through this many nodes, which keeps its singular start from ringing. */
  window: 6,
  /** The boundary has this fraction of the layer density's terms. */
  termFraction: 0.6,
};

/** The trapezoidal rule across the rays. */
export const RAY_SCHEME = {
  /**
   * In deviations of the mix. It grows with the grid density, so that refinement shows the effect of the rule's ends.
   */
  reach: 5.4,
  reachPerDoubling: 0.2,
  /** In widths of the narrowest feature that the boundary can cut across the rays. */
  step: 1.1,
  /** The rays multiply with this power of the grid density: the least that adds some at every level. */
  power: 0.4,
};

export const ITERATION_SCHEME = {
  mostIterations: 20,
  /** The distance from the fixed point at which the iteration stops, in deviations. */
  tolerance: 2e-3,
  /** Anderson acceleration removes what Newton's moves leave, once the moves are no longer capped. */
  anderson: { after: 2, depth: 6 },
  /** The first trial boundary leaves its limit by this many deviations, from the strike and from below it. */
  firstOffset: { fromStrike: 2, fromBelow: 0.7 },
};
