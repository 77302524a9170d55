/** Three assets or more: the projected grid, extrapolated, plus the correction along paths of the true model. */
import { dot } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import { estimateOf, type Estimate } from '../../simulation/statistics.ts';
import type { Progress } from '../method.ts';
import { fittedCoefficients } from './coefficients.ts';
import { correct, keepingFor, solvedNodes, type BatchSums, type Projection, type Walk } from './correction.ts';
import { fitCoefficients } from './fit.ts';
import { correctedGreeks } from './greeks.ts';
import { axesFor, slantOf } from './mesh.ts';
import type { PathNode } from './nodes.ts';
import { Paths } from './paths.ts';
import { type Portfolios, type Spots } from './portfolios.ts';
import { correctPrice, type Correction } from './price-walks.ts';
import { read } from './reading.ts';
import { Grids, MIX_FRACTION } from './refinement.ts';
import { scheduleOf } from './schedule.ts';
import { BATCHES, PATH_SCHEMES, pathCount, priceTolerance } from './schemes.ts';
import type { Continuation } from './continuation.ts';

/** The sampling error is counted as this many standard errors. */
export const STANDARD_ERRORS = 2.5;
/** The fractions of the tolerance that the grid may take, and that sampling always gets. */
const GRID_FRACTION = 0.45;
const LEAST_SAMPLING = 0.6;
/** A volatility's relative change across one deviation of its spot, and the range of multiples of it that count. */
const ROUGHNESS = { usual: 0.5, least: 0.75, most: 1.5 };
/** The bounds take this many times the price's first round of paths. */
const BOUNDS_GROWTH = 8;
/** No slant asks for a density of lines above this. Beyond it, C converges at first order. */
const MOST_FOR_SLANT = 8;
/**
 * The policy's loss is measured where the grid exercises, so it misses a region that the grid lacks altogether. The dual
 * misses nothing, but is about ten times too wide. Beyond this many tolerances, three estimates must cover it.
 */
const WIDEST_GAP = 10;
const STREAM = 0xc0;
const BOUNDS_STREAM = 0xb0;

/** The paths' steps err as smiles change over them. This is how many times the usual number of intervals that asks for. */
function roughnessOf(portfolios: Portfolios): number {
  const weights = portfolios.loadingsAt(spotsOf(portfolios.problem.model)).level.map(Math.abs);
  const changes = portfolios.typicals.map(({ deviation, elasticity }) => deviation * Math.abs(elasticity));
  const mean = dot(weights, changes) / weights.reduce((sum, weight) => sum + weight, 0);
  return Math.min(Math.max(mean / ROUGHNESS.usual, ROUGHNESS.least), ROUGHNESS.most);
}

/**
 * Paths read the grid of density 4, with two nodes in each interval, and for a check that of density 2, with one.
 * Differences of C read the first with one node.
 */
export function project(
  portfolios: Portfolios,
  anchors: readonly Spots[],
  { isDifferenced = true, tick }: { isDifferenced?: boolean; tick?: () => void } = {},
): { grids: Grids; projectionAt: (density: 2 | 4) => Projection } {
  const scheme = PATH_SCHEMES[portfolios.problem.accuracy];
  const intervals = scheduleOf(portfolios, scheme.intervals * roughnessOf(portfolios));
  const paths = new Paths(portfolios, anchors, scheme.tableLength);
  const fits = fitCoefficients(paths, intervals, anchors, scheme.trainingPaths, { onNode: tick });
  const grids = new Grids({
    portfolios,
    scheme,
    intervals,
    tick,
    axes: axesFor(portfolios, anchors, scheme.spacings),
    coefficients: fittedCoefficients(fits),
    keeping: (density) =>
      density === 2 || density === 4
        ? keepingFor(intervals, density, [density / 2, ...(isDifferenced ? [1] : [])], 'nothing')
        : undefined,
  });
  return { grids, projectionAt: (density) => ({ paths, intervals, fits, grid: grids.at(density) }) };
}

const correctionIn = (sums: BatchSums[]): Estimate => estimateOf(sums.map(({ corrections }) => corrections[0]));

/** Stopping exactly as a window opens changes C by a few per cent of itself, which only rho can feel. */
const isNoOpening = ({ time, fraction }: PathNode): boolean => fraction > 0 || time === 0;

export function correctedContinuation(portfolios: Portfolios, progress: Progress): Continuation {
  const { problem } = portfolios;
  const { notional } = problem;
  const scheme = PATH_SCHEMES[problem.accuracy];
  const tolerance = priceTolerance(problem);
  const spots = spotsOf(problem.model);
  const slant = slantOf(portfolios);
  const onNode = (): void => progress(0.1);
  const { grids, projectionAt } = project(portfolios, [spots], {
    isDifferenced: problem.outputs.has('greeks'),
    tick: onNode,
  });
  const paths = pathCount(scheme.priceWork / spots.length, scheme.pricePaths);
  const walk = { spots, paths, batches: BATCHES, stream: [STREAM], onNode };
  const roughPaths = new Paths(portfolios, [spots], scheme.tableLength / 2);
  const walkAt = (density: 2 | 4): [Projection, Walk] => {
    const own = { ...projectionAt(density), ...(density === 2 && { paths: roughPaths }) };
    return [own, { ...walk, nodes: solvedNodes(own, density / 2).filter(isNoOpening) }];
  };
  // C reads the grid between its lines, and where the projected model seldom goes: the grid's own value tests neither.
  const roughPrice = (): number[] => {
    const [own, along] = walkAt(2);
    const [value] = read(portfolios, own.grid, spots);
    return correct(own, { ...along, paths: scheme.spotPaths }).map(({ corrections }) => value + corrections[0]);
  };
  const {
    reading,
    error: gridError,
    distance,
  } = grids
    .refineLines([spots], MIX_FRACTION * GRID_FRACTION * tolerance)
    .settleLines(roughPrice, Math.min(slant, MOST_FOR_SLANT), GRID_FRACTION * tolerance)
    .refineRows(spots, GRID_FRACTION * tolerance);
  const projection = projectionAt(4);

  const widestGap = WIDEST_GAP * priceTolerance(problem, 'standard') * Math.max(reading[0], 1);
  const policyError = ({ halfLoss, dualGap }: Correction): number =>
    Math.max(halfLoss, dualGap > widestGap ? dualGap / 3 : 0);
  const allowed = (correction: Correction): number => {
    const bias = Math.hypot(gridError, correction.stepError, policyError(correction));
    return Math.sqrt(Math.max(tolerance ** 2 - bias ** 2, (LEAST_SAMPLING * tolerance) ** 2)) / STANDARD_ERRORS;
  };
  const correction = correctPrice(
    [walkAt(2), walkAt(4)],
    { most: scheme.mostPricePaths, isSlanting: slant > MOST_FOR_SLANT },
    allowed,
  );
  const { stepError, halfLoss } = correction;

  const value = notional * (reading[0] + correction.mean + halfLoss);
  return {
    value,
    error: notional * Math.hypot(gridError, stepError, policyError(correction), STANDARD_ERRORS * correction.error),
    distance,
    greeks: () => correctedGreeks(projection, reading, value, distance, (fraction) => progress(0.2 + 0.8 * fraction)),
    bounds() {
      const fresh = correct(projection, {
        ...walk,
        nodes: solvedNodes(projection, 2),
        paths: BOUNDS_GROWTH * paths,
        stream: [BOUNDS_STREAM],
      });
      const [lower, upper] = [correctionIn(fresh), estimateOf(fresh.map(({ dual }) => dual))];
      const errorOf = ({ error }: Estimate): number => notional * Math.hypot(error, gridError, 2 * stepError);
      return {
        lower: notional * (reading[0] + lower.mean),
        upper: notional * (reading[0] + Math.max(upper.mean, lower.mean)),
        lowerError: errorOf(lower),
        upperError: errorOf(upper),
      };
    },
  };
}
