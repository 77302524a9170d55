/** The method's accuracy targets and all of its resolutions. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import type { Spacings } from './mesh.ts';

/** As a fraction of the notional at `standard`: on one or two assets, on three, and on more. */
const TOLERANCES = [1e-5, 1e-5, 3e-5, 5e-5];
const TOLERANCE_FACTORS: Record<Accuracy, number> = { fast: 10, standard: 1, high: 0.1 };

export function priceTolerance({ model, accuracy }: Problem, own = accuracy): number {
  return TOLERANCE_FACTORS[own] * TOLERANCES[Math.min(model.assets.length, TOLERANCES.length) - 1];
}

/** For one or two assets, where the grid is the model. */
export interface GridScheme {
  spacings: Spacings;
  intervals: number;
  /** The refinement levels. Each is a density that is extrapolated with half of itself. */
  densities: number[];
  /** The density at which the market is bumped, unless the spots are next to the boundary. */
  bumpDensity: number;
}

export const GRID_SCHEMES: Record<Accuracy, GridScheme> = {
  fast: { spacings: { level: 0.3, mix: 0.55 }, intervals: 10, densities: [2, 4, 8], bumpDensity: 2 },
  standard: { spacings: { level: 0.17, mix: 0.42 }, intervals: 16, densities: [2, 4, 6, 8, 12, 16], bumpDensity: 3 },
  high: { spacings: { level: 0.15, mix: 0.42 }, intervals: 18, densities: [4, 8, 12, 16, 24, 32], bumpDensity: 6 },
};

/** For three assets or more. */
export interface PathScheme {
  spacings: Spacings;
  intervals: number;
  /** Nodes in each asset's table of local volatilities. */
  tableLength: number;
  trainingPaths: number;
  /** The price takes paths from the first count, and more as its standard error asks, up to the second. */
  pricePaths: [least: number, most: number];
  /** The Greeks' paths times the scenarios that each is taken through, within the two counts. */
  greekWork: number;
  greekPaths: [least: number, most: number];
  /** For vega, rho and correlation risk. */
  marketPaths: number;
  /** For each price at other spots. */
  spotPaths: number;
}

export const PATH_SCHEMES: Record<Accuracy, PathScheme> = {
  fast: {
    spacings: { level: 0.32, mix: 0.55 },
    intervals: 12,
    tableLength: 64,
    trainingPaths: 256,
    pricePaths: [256, 4096],
    greekWork: 2e4,
    greekPaths: [64, 512],
    marketPaths: 512,
    spotPaths: 64,
  },
  standard: {
    spacings: { level: 0.22, mix: 0.42 },
    intervals: 24,
    tableLength: 96,
    trainingPaths: 1024,
    pricePaths: [512, 65536],
    greekWork: 1.7e5,
    greekPaths: [256, 4096],
    marketPaths: 2048,
    spotPaths: 256,
  },
  high: {
    spacings: { level: 0.11, mix: 0.3 },
    intervals: 72,
    tableLength: 256,
    trainingPaths: 8192,
    pricePaths: [4096, 262144],
    greekWork: 1e6,
    greekPaths: [512, 16384],
    marketPaths: 16384,
    spotPaths: 8192,
  },
};

/** For the solves that place the boundary. */
export interface BoundaryScheme {
  spacings: Spacings;
  intervals: number;
  tableLength: number;
  trainingPaths: number;
  /** How many moments of the life have the edge corrected, and on how many paths. */
  corrections: number;
  correctionPaths: number;
}

export const BOUNDARY_SCHEMES: Record<Accuracy, BoundaryScheme> = {
  fast: {
    spacings: { level: 0.16, mix: 0.6 },
    intervals: 10,
    tableLength: 48,
    trainingPaths: 256,
    corrections: 4,
    correctionPaths: 128,
  },
  standard: {
    spacings: { level: 0.1, mix: 0.5 },
    intervals: 16,
    tableLength: 64,
    trainingPaths: 512,
    corrections: 6,
    correctionPaths: 256,
  },
  high: {
    spacings: { level: 0.05, mix: 0.35 },
    intervals: 40,
    tableLength: 128,
    trainingPaths: 2048,
    corrections: 10,
    correctionPaths: 2048,
  },
};

/** Independent batches of paths, between which standard errors are taken. */
export const BATCHES = 8;

/** The power of 2 at or below `wanted`, within the counts. */
export function pathCount(wanted: number, [least, most]: readonly [number, number]): number {
  return Math.min(Math.max(2 ** Math.floor(Math.log2(wanted)), least), most);
}
