/** The method's tuning: all of its resolutions, by accuracy. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { relativeTarget } from '../accuracy.ts';
import type { Spacings } from './mesh.ts';

/** The boundary's target, as a fraction of its level. */
export const LEVEL_TOLERANCE = 0.01;

/** As a fraction of the notional. */
export const priceTolerance = (problem: Problem, accuracy = problem.accuracy): number =>
  relativeTarget('projection', problem, accuracy);

export interface GridScheme {
  spacings: Spacings;
  intervals: number;
  /** The refinement levels. Each is a density that is extrapolated with half of itself. */
  densities: number[];
  /** The same for the lines. */
  mixDensities: number[];
  /** No level beyond the second takes more nodes times steps than this. */
  mostWork: number;
}

/** For one or two assets, where the grid is the model. */
interface ExactScheme extends GridScheme {
  /** The density at which the market is bumped, on one asset and on two, unless the spots are next to the boundary. */
  bumpDensity: [number, number];
}

export const EXACT_SCHEMES: Record<Accuracy, ExactScheme> = {
  fast: {
    spacings: { level: 0.3, mix: 0.55 },
    intervals: 10,
    densities: [2, 4, 8],
    mixDensities: [0.5, 1, 2, 4, 8, 16, 32],
    mostWork: 3e6,
    bumpDensity: [2, 2],
  },
  standard: {
    spacings: { level: 0.17, mix: 0.42 },
    intervals: 14,
    densities: [2, 4, 6, 8, 12, 16],
    mixDensities: [1, 2, 4, 8, 16, 32, 64],
    mostWork: 4e7,
    bumpDensity: [3, 2],
  },
  high: {
    spacings: { level: 0.15, mix: 0.42 },
    intervals: 18,
    densities: [4, 8, 12, 16, 24, 32],
    mixDensities: [2, 4, 8, 16, 32, 64, 128],
    mostWork: 2e8,
    bumpDensity: [6, 4],
  },
};

type PathRange = readonly [least: number, most: number];

/** For three assets or more. */
export interface PathScheme extends GridScheme {
  /** Nodes in each asset's table of local volatilities. */
  tableLength: number;
  trainingPaths: number;
  /** A walk's paths are its work over its size, within a range of counts. The price's size is its assets. */
  priceWork: number;
  pricePaths: PathRange;
  /** The price takes more as its standard error asks, up to this many. */
  mostPricePaths: number;
  /** The size of a walk for Greeks is its scenarios. The gamma's may grow by the last factor. */
  greekWork: number;
  greekPaths: PathRange;
  mostGammaGrowth: number;
  /** For the direct parts of vega, rho and correlation risk. */
  riskWork: number;
  riskPaths: PathRange;
  /** For the rest of vega. */
  volPaths: number;
  /** For each price at other spots or on other lines, and for one with its delta and gamma. */
  spotPaths: number;
  profilePaths: number;
}

export const PATH_SCHEMES: Record<Accuracy, PathScheme> = {
  fast: {
    spacings: { level: 0.32, mix: 0.7 },
    intervals: 12,
    densities: [2, 4],
    mixDensities: [0.5, 1, 2, 4, 8, 16, 32],
    mostWork: 0,
    tableLength: 64,
    trainingPaths: 256,
    priceWork: 2e3,
    pricePaths: [128, 512],
    mostPricePaths: 4096,
    greekWork: 5e3,
    greekPaths: [64, 512],
    mostGammaGrowth: 1,
    riskWork: 5e3,
    riskPaths: [256, 1024],
    volPaths: 128,
    spotPaths: 128,
    profilePaths: 256,
  },
  standard: {
    spacings: { level: 0.22, mix: 0.5 },
    intervals: 24,
    densities: [2, 4, 8],
    mixDensities: [0.5, 1, 2, 4, 8, 16, 32, 64],
    mostWork: 5e6,
    tableLength: 160,
    trainingPaths: 1024,
    priceWork: 2.1e4,
    pricePaths: [1024, 2048],
    mostPricePaths: 32768,
    greekWork: 4.2e4,
    greekPaths: [128, 4096],
    mostGammaGrowth: 16,
    riskWork: 4.2e4,
    riskPaths: [2048, 4096],
    volPaths: 1024,
    spotPaths: 512,
    profilePaths: 1024,
  },
  high: {
    spacings: { level: 0.11, mix: 0.36 },
    intervals: 72,
    densities: [2, 4, 8],
    mixDensities: [1, 2, 4, 8, 16, 32, 64],
    mostWork: 5e7,
    tableLength: 256,
    trainingPaths: 8192,
    priceWork: 1e5,
    pricePaths: [2048, 8192],
    mostPricePaths: 262144,
    greekWork: 5e5,
    greekPaths: [256, 16384],
    mostGammaGrowth: 4,
    riskWork: 2e5,
    riskPaths: [4096, 16384],
    volPaths: 8192,
    spotPaths: 8192,
    profilePaths: 8192,
  },
};

/** For the solves that place the boundary. */
export interface BoundaryScheme {
  spacings: Spacings;
  intervals: number;
  tableLength: number;
  trainingPaths: number;
  /** How many moments of the life have the edge corrected, and on how many paths. The first gets four times as many. */
  corrections: number;
  correctionPaths: number;
  /** Rays are added between a chart's anchors until the kriging's standard error is this small, or there are this many. */
  krigingError: number;
  mostRays: number;
}

export const BOUNDARY_SCHEMES: Record<Accuracy, BoundaryScheme> = {
  fast: {
    spacings: { level: 0.18, mix: 0.5 },
    intervals: 10,
    tableLength: 48,
    trainingPaths: 256,
    corrections: 4,
    correctionPaths: 128,
    krigingError: 0.004,
    mostRays: 5,
  },
  standard: {
    spacings: { level: 0.125, mix: 0.36 },
    intervals: 16,
    tableLength: 64,
    trainingPaths: 1024,
    corrections: 6,
    correctionPaths: 512,
    krigingError: 0.001,
    mostRays: 20,
  },
  high: {
    spacings: { level: 0.05, mix: 0.18 },
    intervals: 40,
    tableLength: 128,
    trainingPaths: 2048,
    corrections: 10,
    correctionPaths: 2048,
    krigingError: 0.0003,
    mostRays: 40,
  },
};

/** Independent batches of paths, between which standard errors are taken. */
export const BATCHES = 16;

/** The power of 2 at or below `wanted`, within the counts. */
export function pathCount(wanted: number, [least, most]: PathRange): number {
  return Math.min(Math.max(2 ** Math.floor(Math.log2(wanted)), least), most);
}
