/** The ladder of discretisations. A solve climbs it until two rungs in a row agree. */
import type { Accuracy } from '../../job/schema.ts';
import { priceTarget } from '../accuracy.ts';
import type { Fineness } from './lines/rules.ts';
import type { Setting } from './setting.ts';

export interface Resolution {
  /** The rung, from 0. */
  index: number;
  /** The rung before it, with which its figures are compared. */
  coarser?: Resolution;
  /** Chebyshev nodes in time, and Gauss points in each time integral, for a plain option. */
  timeNodes: number;
  timePoints: number;
  /**
   * How large the boundary's kinks at minor knots are: as in the one-asset proxy, a multiple of that which is solved for
   * at each mix, or solved for knot by knot.
   */
  kinkSizes: 'proxy' | 'together' | 'apart';
  /** Of the polynomial in the mix. */
  mixDegree: number;
  /** Mixes drawn for a fit in many legs. */
  mixCount: number;
  /** Across the lines: in the boundary's equation, and in the price. */
  solving: Fineness;
  pricing: Fineness;
  /** The sweeps stop after a step this short, in natural lengths. */
  sweepTolerance: number;
}

type Rung = [timeNodes: number, timePoints: number, mixDegree: number, nodes: number, digits: number];

/** By the number of log ratios in the mix; the last serves any more. */
const LADDERS: Rung[][] = [
  [
    [4, 6, 0, 1, 3],
    [6, 9, 0, 1, 4],
    [9, 14, 0, 1, 5],
    [14, 22, 0, 1, 7],
    [20, 32, 0, 1, 9],
    [28, 46, 0, 1, 11],
    [40, 64, 0, 1, 12],
    [56, 90, 0, 1, 13],
  ],
  [
    [4, 5, 3.2, 2.4, 3],
    [5, 7, 5, 3.4, 4],
    [7, 10, 7, 4.5, 5],
    [10, 14, 10, 6, 6],
    [13, 19, 15, 9, 7],
    [17, 26, 22, 13, 8],
    [22, 34, 32, 19, 9],
  ],
  [
    [4, 5, 2.2, 2, 2.5],
    [5, 7, 3.5, 2.5, 3.5],
    [7, 9, 5, 3.5, 4.5],
    [9, 11, 6.4, 4.5, 5.5],
    [11, 15, 10, 7, 6.5],
  ],
  [
    [3, 4, 1, 1.5, 2],
    [4, 5, 2, 2, 2.5],
    [5, 7, 3, 3, 3.5],
    [6, 9, 4, 4, 4.5],
    [8, 12, 5, 5, 5.5],
    [10, 14, 6, 6, 6.5],
  ],
];

type ManyRung = [
  mixCount: number,
  solvingLevel: number,
  solvingPoints: number,
  pricingLevel: number,
  pricingPoints: number,
];

/** What the last ladder adds: its mixes, at least half as many again as the fit has terms, and its sparse grids and quasi-random points. */
const MANY: ManyRung[] = [
  [16, 1.6, 12, 2, 64],
  [24, 2, 16, 3, 128],
  [38, 2.6, 24, 4, 256],
  [86, 3, 32, 5, 1024],
  [122, 3.6, 64, 6, 4096],
  [158, 4, 128, 7, 8192],
];

/** With more axes across the lines than these, no Gauss–Hermite grid can be afforded. */
const MOST_GRID_AXES = 5;
/** The equation can afford only a few dozen lines, and so few are better spent on weighted quasi-random points. */
const MOST_SOLVING_GRID_AXES = 2;

/** In the equation, one expectation at expiry weighs as much as the whole time integral, and would make most of the noise. */
const EXPIRY_MULTIPLE = 8;

/** Under local volatility, finer rungs than these would only resolve the WKB expansion's own error. */
const LOCAL_RUNGS = 4;

/** The first level of each way to size the kinks. In many legs the noise of the lines and the fit would spoil it any sooner. */
const FIRST_LEVELS = { few: { together: 1, apart: 3 }, many: { together: 2, apart: Infinity } };

export function ladderFor({ legs, transports }: Setting): Resolution[] {
  const { together, apart } = FIRST_LEVELS[legs.count - 2 < LADDERS.length - 1 ? 'few' : 'many'];
  const rungs = LADDERS[Math.min(legs.count - 2, LADDERS.length - 1)].slice(0, transports ? LOCAL_RUNGS : undefined);
  const levels = rungs.map(([timeNodes, timePoints, mixDegree, nodes, digits], index): Resolution => {
    const [mixCount, solvingLevel, solvingPoints, pricingLevel, pricingPoints] = MANY[Math.min(index, MANY.length - 1)];
    return {
      index,
      timeNodes,
      timePoints,
      kinkSizes: index < together ? 'proxy' : index < apart ? 'together' : 'apart',
      mixDegree,
      mixCount,
      solving: {
        nodes,
        digits,
        sparseLevel: solvingLevel,
        mostGridAxes: MOST_SOLVING_GRID_AXES,
        quasiRandomPoints: solvingPoints,
        expiryMultiple: EXPIRY_MULTIPLE,
        thrifty: true,
      },
      pricing: {
        nodes: 2 * nodes + 1,
        digits: digits + 2,
        sparseLevel: pricingLevel,
        mostGridAxes: MOST_GRID_AXES,
        quasiRandomPoints: pricingPoints,
        thrifty: false,
      },
      sweepTolerance: 10 ** (-digits / 2),
    };
  });
  chain(levels.map(({ solving }) => solving));
  chain(levels.map(({ pricing }) => pricing));
  return chain(levels);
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

/** For the European part. Quasi-random lines have a standard error, and need no levels. */
export const EUROPEAN_LEVELS: readonly Fineness[] = chain<Fineness>(
  [
    { nodes: 4, digits: 4.5, sparseLevel: 2 },
    { nodes: 6, digits: 5.5, sparseLevel: 3 },
    { nodes: 8, digits: 6.5, sparseLevel: 4 },
    { nodes: 11, digits: 7.5, sparseLevel: 6 },
    { nodes: 15, digits: 8.5, sparseLevel: 8 },
    { nodes: 21, digits: 10, sparseLevel: 10 },
    { nodes: 29, digits: 11.5, sparseLevel: 14 },
    { nodes: 40, digits: 13, sparseLevel: 20 },
  ].map((level) => ({ ...level, mostGridAxes: MOST_GRID_AXES, quasiRandomPoints: 0, thrifty: false })),
);

export const priceTolerance = ({ problem }: Setting): number => priceTarget('integral', problem);

const SCOUTING_POINTS = 16;

/** Just enough lines, in many legs, to see the shape of a time integral. */
export const SCOUTING: Partial<Fineness> = { sparseLevel: 1, quasiRandomPoints: SCOUTING_POINTS };

/** How closely two rungs must agree on the boundary's level, as a share of it. The finer is several times closer. */
export const LEVEL_TOLERANCES: Record<Accuracy, number> = { fast: 8e-3, standard: 1.5e-3, high: 3e-4 };

/** The most work in one sweep, in rough nanoseconds, for a rung beyond the two that any answer needs. */
export const WORK_LIMITS: Record<Accuracy, number> = { fast: 6e7, standard: 6e8, high: 3e9 };

/** The two levels that any answer needs get all of this, so that minor knots never have a job refused. */
export const MOST_ALLOWANCE = 2.5;

/** The limits grow by the factor that minor knots add to the work, so that a curve neither costs a job a refinement level nor buys it one. */
export function workAllowance(minorKnotWork: number): number {
  return Math.min(minorKnotWork, MOST_ALLOWANCE);
}

/** In many legs, for the premium's share of the Greeks: they need fewer digits than the price, and each line costs more. */
export function carryFineness({ pricing }: Resolution): Partial<Fineness> {
  return { sparseLevel: Math.max(pricing.sparseLevel - 1, 2), quasiRandomPoints: pricing.quasiRandomPoints / 2 };
}

/** In many legs, for the premium at other spots, of which a chart needs hundreds. A grid keeps it smooth. */
export function exploringFineness({ solving }: Resolution): Fineness {
  return {
    ...solving,
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: 2 * solving.quasiRandomPoints,
    expiryMultiple: 1,
    coarser: undefined,
  };
}

/** A minor term takes this share of the nodes across the lines and in time, where it needs a few for the two singular ends. */
const MINOR_NODE_SHARE = 0.6;
const LEAST_TIME_POINTS = 4;

/**
 * For the boundary's share of vega, rho and correlation risk: a correction, summed over many points. Most of the points
 * carry little of it, and take only a share of the nodes.
 */
export function riskResolutions(resolution: Resolution): [major: Resolution, minor: Resolution] {
  const { nodes, digits, sparseLevel } = resolution.solving;
  const major = {
    nodes,
    digits,
    sparseLevel: Math.min(sparseLevel, 2),
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: SCOUTING_POINTS,
    thrifty: false,
  };
  const minor = { ...major, nodes: MINOR_NODE_SHARE * nodes, sparseLevel: 1, quasiRandomPoints: SCOUTING_POINTS / 4 };
  const timePoints = Math.max(Math.round(MINOR_NODE_SHARE * resolution.timePoints), LEAST_TIME_POINTS);
  return [
    { ...resolution, solving: major },
    { ...resolution, solving: minor, timePoints, coarser: undefined },
  ];
}

/** For values along simulated paths, where their noise adds to the dual bound. */
export function nestedFineness({ solving }: Resolution): Fineness {
  return {
    nodes: 4,
    digits: 5,
    sparseLevel: 2,
    mostGridAxes: MOST_GRID_AXES,
    quasiRandomPoints: Math.min(2 * solving.quasiRandomPoints, 48),
    thrifty: false,
  };
}

/** For deltas along simulated paths. */
export const HEDGING: Fineness = {
  nodes: 1.5,
  digits: 2,
  sparseLevel: 0.9,
  mostGridAxes: MOST_GRID_AXES,
  quasiRandomPoints: 0,
  thrifty: false,
};
