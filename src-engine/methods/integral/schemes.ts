/**
 * The method's tuning: the refinement levels, and what each accuracy asks of them and may spend on them. A solve takes
 * the levels in turn until two in a row agree, so every entry of a table must grow from each level to the next.
 */
import type { Accuracy } from '../../job/schema.ts';

interface Scheme {
  /** How closely two levels must agree on today's boundary, as a fraction of it. The finer is several times closer. */
  boundaryTolerance: number;
  /** The most work in an iteration, in rough nanoseconds: on the two levels that any answer needs, and on others. */
  mostNeededWork: number;
  mostWork: number;
  /** Past a level with this many lines, an error in the boundary's derivatives alone gets a warning, not another level. */
  mostLinesForDerivatives: number;
  /** The quasi-random points in each scrambling of the European value, at first. */
  europeanPoints: number;
  /** For the bounds: exercise dates, and paths in each batch. */
  boundsDates: number;
  boundsPaths: number;
  /** For the hedging study: deltas in each batch, times the cost of one relative to a single asset's. */
  hedgingWork: number;
}

export const SCHEMES: Record<Accuracy, Scheme> = {
  fast: {
    boundaryTolerance: 8e-3,
    mostNeededWork: 1e9,
    mostWork: 6e7,
    mostLinesForDerivatives: 2e4,
    europeanPoints: 128,
    boundsDates: 96,
    boundsPaths: 24,
    hedgingWork: 1.5e4,
  },
  standard: {
    boundaryTolerance: 1.5e-3,
    mostNeededWork: 4e9,
    mostWork: 6e8,
    mostLinesForDerivatives: 2e5,
    europeanPoints: 512,
    boundsDates: 256,
    boundsPaths: 48,
    hedgingWork: 4.5e4,
  },
  high: {
    boundaryTolerance: 3e-4,
    mostNeededWork: 8e9,
    mostWork: 3e9,
    mostLinesForDerivatives: 1e6,
    europeanPoints: 2048,
    boundsDates: 1024,
    boundsPaths: 96,
    hedgingWork: 1.5e5,
  },
};

/** Two levels differ by about the error of the coarser. The finer has at most this fraction of it. */
export const FINER_FRACTION = 0.5;
/** Rounding in sums of many terms, as a fraction of the notional or of the larger leg. */
export const ROUNDING = 1e-13;

/** How finely to integrate across the lines. */
export interface QuadratureOrder {
  /** Gauss–Hermite nodes on an axis where the mix hardly moves. */
  nodes: number;
  /** Decimal digits to which a steep front is resolved. */
  digits: number;
  /** With three to five axes the rule is exact to degree 2·level + 1. Rounded down, after adding the spread of the mix. */
  sparseLevel: number;
  /** With more axes than these, the lines are quasi-random. */
  mostGridAxes: number;
  /** With none, the lines keep to the middle of every axis but a steep front's. */
  quasiRandomPoints: number;
  /** The step to expiry takes this many times as many, if given. */
  expiryMultiple?: number;
  /** Whether a short step, over which the crossing hardly varies, takes fewer lines than these ask for. */
  coarsensWhenFlat: boolean;
  /** The one whose result this one's is compared with. Whatever the front, this one has more nodes on every axis. */
  coarser?: QuadratureOrder;
}

/** One refinement level. `nodes` and `digits` are the equation's, and the price's follow from them. */
export interface LevelScheme extends Pick<QuadratureOrder, 'nodes' | 'digits'> {
  /** Chebyshev nodes in time, and Gauss points in each time integral, for a plain option. */
  timeNodes: number;
  timePoints: number;
  /** Of the polynomial in the mix. */
  mixDegree: number;
}

interface ChartScheme {
  levels: LevelScheme[];
  /** The first level of each way to size the kinks at minor knots: see `Resolution`. */
  kinksFrom: { together: number; apart: number };
}

/** By what describes the mix: two legs have no log ratio, three have one and four two, and more legs have moments. */
export const CHART_SCHEMES: Record<'noRatio' | 'oneRatio' | 'twoRatios' | 'moments', ChartScheme> = {
  noRatio: {
    levels: [
      { timeNodes: 4, timePoints: 6, mixDegree: 0, nodes: 1, digits: 3 },
      { timeNodes: 6, timePoints: 9, mixDegree: 0, nodes: 1, digits: 4 },
      { timeNodes: 9, timePoints: 14, mixDegree: 0, nodes: 1, digits: 5 },
      { timeNodes: 14, timePoints: 22, mixDegree: 0, nodes: 1, digits: 7 },
      { timeNodes: 20, timePoints: 32, mixDegree: 0, nodes: 1, digits: 9 },
      { timeNodes: 28, timePoints: 46, mixDegree: 0, nodes: 1, digits: 11 },
      { timeNodes: 40, timePoints: 64, mixDegree: 0, nodes: 1, digits: 12 },
      { timeNodes: 56, timePoints: 90, mixDegree: 0, nodes: 1, digits: 13 },
    ],
    kinksFrom: { together: 1, apart: 3 },
  },
  oneRatio: {
    levels: [
      { timeNodes: 4, timePoints: 5, mixDegree: 3.2, nodes: 2.4, digits: 3 },
      { timeNodes: 5, timePoints: 7, mixDegree: 5, nodes: 3.4, digits: 4 },
      { timeNodes: 7, timePoints: 10, mixDegree: 7, nodes: 4.5, digits: 5 },
      { timeNodes: 10, timePoints: 14, mixDegree: 10, nodes: 6, digits: 6 },
      { timeNodes: 13, timePoints: 19, mixDegree: 15, nodes: 9, digits: 7 },
      { timeNodes: 17, timePoints: 26, mixDegree: 22, nodes: 13, digits: 8 },
      { timeNodes: 22, timePoints: 34, mixDegree: 32, nodes: 19, digits: 9 },
    ],
    kinksFrom: { together: 1, apart: 3 },
  },
  twoRatios: {
    levels: [
      { timeNodes: 4, timePoints: 5, mixDegree: 2.2, nodes: 2, digits: 2.5 },
      { timeNodes: 5, timePoints: 7, mixDegree: 3.5, nodes: 2.5, digits: 3.5 },
      { timeNodes: 7, timePoints: 9, mixDegree: 5, nodes: 3.5, digits: 4.5 },
      { timeNodes: 9, timePoints: 11, mixDegree: 6.4, nodes: 4.5, digits: 5.5 },
      { timeNodes: 11, timePoints: 15, mixDegree: 10, nodes: 7, digits: 6.5 },
    ],
    kinksFrom: { together: 1, apart: 3 },
  },
  moments: {
    levels: [
      { timeNodes: 3, timePoints: 4, mixDegree: 1, nodes: 1.5, digits: 2 },
      { timeNodes: 4, timePoints: 5, mixDegree: 2, nodes: 2, digits: 2.5 },
      { timeNodes: 5, timePoints: 7, mixDegree: 3, nodes: 3, digits: 3.5 },
      { timeNodes: 6, timePoints: 9, mixDegree: 4, nodes: 4, digits: 4.5 },
      { timeNodes: 8, timePoints: 12, mixDegree: 5, nodes: 5, digits: 5.5 },
      { timeNodes: 10, timePoints: 14, mixDegree: 6, nodes: 6, digits: 6.5 },
    ],
    // Any sooner, the noise of the lines and of the fit would spoil the sizes.
    kinksFrom: { together: 2, apart: Infinity },
  },
};

/**
 * What each level adds in many legs: its mixes, at least half as many again as the fit has terms, and the level of its
 * sparse grids and its quasi-random points, in the equation and in the price.
 */
export const MANY_LEG_LEVELS = [
  { mixCount: 16, solvingLevel: 1.6, solvingPoints: 12, pricingLevel: 2, pricingPoints: 64 },
  { mixCount: 24, solvingLevel: 2, solvingPoints: 16, pricingLevel: 3, pricingPoints: 128 },
  { mixCount: 38, solvingLevel: 2.6, solvingPoints: 24, pricingLevel: 4, pricingPoints: 256 },
  { mixCount: 86, solvingLevel: 3, solvingPoints: 32, pricingLevel: 5, pricingPoints: 1024 },
  { mixCount: 122, solvingLevel: 3.6, solvingPoints: 64, pricingLevel: 6, pricingPoints: 4096 },
  { mixCount: 158, solvingLevel: 4, solvingPoints: 128, pricingLevel: 7, pricingPoints: 8192 },
];

/** For the European value. Quasi-random lines have a standard error, and need no levels. */
export const EUROPEAN_LEVELS = [
  { nodes: 4, digits: 4.5, sparseLevel: 2 },
  { nodes: 6, digits: 5.5, sparseLevel: 3 },
  { nodes: 8, digits: 6.5, sparseLevel: 4 },
  { nodes: 11, digits: 7.5, sparseLevel: 6 },
  { nodes: 15, digits: 8.5, sparseLevel: 8 },
  { nodes: 21, digits: 10, sparseLevel: 10 },
  { nodes: 29, digits: 11.5, sparseLevel: 14 },
  { nodes: 40, digits: 13, sparseLevel: 20 },
];

/** How the one-asset solver takes one period of the curves. */
export interface PeriodResolution {
  /** Of its series, and so its collocation nodes. */
  terms: number;
  /** Gauss points in a span of time in the boundary's equation, and the least in a distant period. */
  solving: number;
  distant: number;
}

export interface VanillaResolution extends PeriodResolution {
  /** Gauss points in a span of time in the price. */
  pricing: number;
  /** For a smooth period, if it is to have fewer terms than the others. */
  smooth?: PeriodResolution;
  /** The iterations stop after a step this short, in natural lengths. */
  stepTolerance: number;
}

/** The price's error falls like the sixth power of `terms`: about tenfold a level. Gauss points come in pairs. */
const VANILLA_LEVELS: readonly VanillaResolution[] = [
  { terms: 3, solving: 4, pricing: 8, distant: 2, stepTolerance: 4e-2 },
  { terms: 5, solving: 6, pricing: 12, distant: 4, stepTolerance: 1e-2 },
  { terms: 8, solving: 10, pricing: 16, distant: 6, stepTolerance: 3e-3 },
  { terms: 12, solving: 16, pricing: 24, distant: 8, stepTolerance: 1e-3 },
  { terms: 18, solving: 24, pricing: 32, distant: 12, stepTolerance: 2e-4 },
  { terms: 27, solving: 36, pricing: 44, distant: 16, stepTolerance: 5e-5 },
  { terms: 40, solving: 52, pricing: 60, distant: 22, stepTolerance: 1e-5 },
];

/** At `fast` nearly every job stops on the second level, and has digits to spare there. */
const FAST_VANILLA_LEVELS: readonly VanillaResolution[] = [
  { terms: 3, solving: 4, pricing: 6, distant: 2, stepTolerance: 6e-2 },
  { terms: 5, solving: 6, pricing: 10, distant: 4, stepTolerance: 6e-2 },
  ...VANILLA_LEVELS.slice(2),
];

/** Every level has more terms and points than the last here too, so their difference shows a smooth period's error. */
const SMOOTH_LEVELS: readonly PeriodResolution[] = [
  { terms: 2, solving: 4, distant: 2 },
  { terms: 3, solving: 6, distant: 4 },
  { terms: 5, solving: 8, distant: 6 },
  { terms: 8, solving: 10, distant: 8 },
  { terms: 12, solving: 16, distant: 12 },
  { terms: 18, solving: 24, distant: 16 },
  { terms: 27, solving: 36, distant: 22 },
];

function withSmooth(levels: readonly VanillaResolution[]): VanillaResolution[] {
  return levels.map((level, index) => ({ ...level, smooth: SMOOTH_LEVELS[index] }));
}

interface VanillaScheme {
  levels: readonly VanillaResolution[];
  /** For a price alone. Derivatives, and the boundary at `high`, need the full series in every period. */
  priceLevels: readonly VanillaResolution[];
  /**
   * How closely two levels must agree, as a fraction of the figure: on today's boundary, on delta and gamma, and on the
   * boundary's slope in time. The finer is several times closer.
   */
  tolerances: { boundary: number; greeks: number; slope: number };
}

/** For the one-asset solver. */
export const VANILLA_SCHEMES: Record<Accuracy, VanillaScheme> = {
  fast: {
    levels: FAST_VANILLA_LEVELS,
    priceLevels: withSmooth(FAST_VANILLA_LEVELS),
    tolerances: { boundary: 4e-3, greeks: 2e-2, slope: 4e-2 },
  },
  standard: {
    levels: VANILLA_LEVELS,
    priceLevels: withSmooth(VANILLA_LEVELS),
    tolerances: { boundary: 5e-4, greeks: 3e-3, slope: 3e-2 },
  },
  high: {
    levels: VANILLA_LEVELS,
    priceLevels: VANILLA_LEVELS,
    tolerances: { boundary: 1e-5, greeks: 1e-4, slope: 1e-3 },
  },
};
