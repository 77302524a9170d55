/** The resolution of each refinement level, from the schemes, and the lower quadrature orders that lesser figures take. */
import { CHART_SCHEMES, EUROPEAN_LEVELS, MANY_LEG_LEVELS, type LevelScheme, type QuadratureOrder } from '../schemes.ts';
import type { SolverContext } from './context.ts';

export interface Resolution extends Pick<LevelScheme, 'timeNodes' | 'timePoints' | 'mixDegree'> {
  /** The level, from 0. */
  index: number;
  /** The level before it, with which its figures are compared. */
  coarser?: Resolution;
  /**
   * How large the boundary's kinks at minor knots are: as in the one-asset proxy, a multiple of that which is solved for
   * at each mix, or solved for knot by knot.
   */
  kinkSizes: 'proxy' | 'together' | 'apart';
  /** Mixes drawn for a fit in many legs. */
  mixCount: number;
  /** Across the lines: in the boundary's equation, and in the price. */
  solving: QuadratureOrder;
  pricing: QuadratureOrder;
  /** The iterations stop after a step this short, in natural lengths. */
  stepTolerance: number;
}

/** With more axes across the lines than these, no Gauss–Hermite grid can be afforded. */
const MOST_GRID_AXES = 5;
/** The equation can afford only a few dozen lines, and so few are better spent on weighted quasi-random points. */
const MOST_SOLVING_GRID_AXES = 2;

/** In the equation, the expectation at expiry weighs as much as the whole time integral, and makes most of the noise. */
const EXPIRY_MULTIPLE = 8;

/** Under local volatility, finer levels than these would only resolve the WKB expansion's own error. */
const MOST_LOCAL_LEVELS = 4;

export function resolutionsFor({ legs, transports }: SolverContext): Resolution[] {
  const { noRatio, oneRatio, twoRatios, moments } = CHART_SCHEMES;
  const { levels, kinksFrom } = [noRatio, oneRatio, twoRatios].at(legs.count - 2) ?? moments;
  const resolutions = levels.slice(0, transports ? MOST_LOCAL_LEVELS : undefined).map((level, index): Resolution => {
    const { timeNodes, timePoints, mixDegree, nodes, digits } = level;
    const many = MANY_LEG_LEVELS[Math.min(index, MANY_LEG_LEVELS.length - 1)];
    return {
      index,
      timeNodes,
      timePoints,
      kinkSizes: index < kinksFrom.together ? 'proxy' : index < kinksFrom.apart ? 'together' : 'apart',
      mixDegree,
      mixCount: many.mixCount,
      solving: {
        nodes,
        digits,
        sparseLevel: many.solvingLevel,
        mostGridAxes: MOST_SOLVING_GRID_AXES,
        quasiRandomPoints: many.solvingPoints,
        expiryMultiple: EXPIRY_MULTIPLE,
        coarsensWhenFlat: true,
      },
      pricing: {
        nodes: 2 * nodes + 1,
        digits: digits + 2,
        sparseLevel: many.pricingLevel,
        mostGridAxes: MOST_GRID_AXES,
        quasiRandomPoints: many.pricingPoints,
        coarsensWhenFlat: false,
      },
      stepTolerance: 10 ** (-digits / 2),
    };
  });
  chain(resolutions.map(({ solving }) => solving));
  chain(resolutions.map(({ pricing }) => pricing));
  return chain(resolutions);
}

/**
 * A count that is rounded, or has a least value, could be the same at two levels, and their difference would then show
 * nothing of its error. This is the count, raised where need be to `step` more than the coarser level's.
 */
export function refinedCount(resolution: Resolution, count: (own: Resolution) => number, step = 1): number {
  const { coarser } = resolution;
  return Math.max(count(resolution), coarser ? refinedCount(coarser, count, step) + step : 0);
}

/** Tells each of these of the one before it. */
function chain<Level extends { coarser?: Level }>(list: Level[]): Level[] {
  list.slice(1).forEach((level, k) => (level.coarser = list[k]));
  return list;
}

export const EUROPEAN_ORDERS: readonly QuadratureOrder[] = chain<QuadratureOrder>(
  EUROPEAN_LEVELS.map((level) => ({
    ...level,
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: 0,
    coarsensWhenFlat: false,
  })),
);

const PILOT_POINTS = 16;

/** Just enough lines, in many legs, to see the shape of a time integral. */
export const PILOT_ORDER: Partial<QuadratureOrder> = { sparseLevel: 1, quasiRandomPoints: PILOT_POINTS };

/** In many legs, for the premium's part of the Greeks: they need fewer digits than the price, and each line costs more. */
export function greeksOrder({ pricing }: Resolution): Partial<QuadratureOrder> {
  return { sparseLevel: Math.max(pricing.sparseLevel - 1, 2), quasiRandomPoints: pricing.quasiRandomPoints / 2 };
}

/** In many legs, for the premium at other spots, of which a chart needs hundreds. A grid keeps it smooth. */
export function exploringOrder({ solving }: Resolution): QuadratureOrder {
  return {
    ...solving,
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: 2 * solving.quasiRandomPoints,
    expiryMultiple: 1,
    coarser: undefined,
  };
}

/** A minor term takes this fraction of the nodes across the lines and in time, where its singular ends need a few. */
const MINOR_NODE_FRACTION = 0.6;
const LEAST_TIME_POINTS = 4;

/**
 * For the boundary's part of vega, rho and correlation risk: a correction, summed over many points. Most of the points
 * carry little of it, and take only a fraction of the nodes.
 */
export function riskResolutions(resolution: Resolution): [major: Resolution, minor: Resolution] {
  const { nodes, digits, sparseLevel } = resolution.solving;
  const major = {
    nodes,
    digits,
    sparseLevel: Math.min(sparseLevel, 2),
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: PILOT_POINTS,
    coarsensWhenFlat: false,
  };
  const minor = { ...major, nodes: MINOR_NODE_FRACTION * nodes, sparseLevel: 1, quasiRandomPoints: PILOT_POINTS / 4 };
  const timePoints = Math.max(Math.round(MINOR_NODE_FRACTION * resolution.timePoints), LEAST_TIME_POINTS);
  return [
    { ...resolution, solving: major },
    { ...resolution, solving: minor, timePoints, coarser: undefined },
  ];
}

/** For values along simulated paths, where their noise adds to the dual bound. */
export function nestedOrder({ solving }: Resolution): QuadratureOrder {
  return {
    nodes: 4,
    digits: 5,
    sparseLevel: 2,
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: Math.min(2 * solving.quasiRandomPoints, 48),
    coarsensWhenFlat: false,
  };
}

/** For deltas along simulated paths. */
export const HEDGING_ORDER: QuadratureOrder = {
  nodes: 1.5,
  digits: 2,
  sparseLevel: 0.9,
  mostGridAxes: MOST_GRID_AXES,
  quasiRandomPoints: 0,
  coarsensWhenFlat: false,
};
