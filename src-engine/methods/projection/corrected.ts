/** Three assets or more: the projected grid, extrapolated, plus the correction along paths of the true model. */
import { spotsOf } from '../../models/model.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import type { Progress } from '../method.ts';
import { fittedCoefficients } from './coefficients.ts';
import { correct, keepingFor, solvedNodes, sparseNodes, type BatchSums, type Projection } from './correction.ts';
import { fitCoefficients } from './fit.ts';
import { correctedGreeks } from './greeks.ts';
import { solveGrid, type GridSolution } from './grid.ts';
import { axesFor, meshOn } from './mesh.ts';
import { Paths } from './paths.ts';
import type { Portfolios } from './portfolios.ts';
import { extrapolated, read, type Reading } from './reading.ts';
import { scheduleOf } from './schedule.ts';
import { BATCHES, PATH_SCHEMES, pathCount, priceTolerance, type PathScheme } from './schemes.ts';
import { distanceToday, type Holding } from './today.ts';

type Spots = readonly number[];

/** The sampling error is counted as this many standard errors. */
const STANDARD_ERRORS = 2;
/** However little of the tolerance the other errors leave, sampling may take this fraction of it. */
const LEAST_SAMPLING = 0.3;
const STREAM = 0xc0;

/** A projection on grids of densities 1, 2 and 4. Paths read the last. */
export class Projected {
  readonly projection: Projection;
  private readonly grids: GridSolution[];

  constructor(portfolios: Portfolios, anchors: readonly Spots[], scheme: PathScheme, tick?: () => void) {
    const { rate } = portfolios.problem.model;
    const intervals = scheduleOf(portfolios, scheme.intervals);
    const paths = new Paths(portfolios, anchors, scheme.tableLength);
    const fits = fitCoefficients(paths, intervals, anchors, scheme.trainingPaths, { onNode: tick });
    const axes = axesFor(portfolios, anchors, scheme.spacings);
    const plan = { portfolios, intervals, rate, coefficients: fittedCoefficients(fits) };
    this.grids = [1, 2, 4].map((steps) => {
      const keeping = steps === 4 ? keepingFor(intervals, steps, [1, 2], 'nothing') : undefined;
      return solveGrid({ ...plan, mesh: meshOn(portfolios, axes, steps), steps }, keeping, tick);
    });
    this.projection = { paths, intervals, fits, grid: this.grids[2] };
  }

  /** The error is the change from the extrapolation before. */
  read(spots: Spots): { reading: Reading; error: number } {
    const [rough, coarse, fine] = this.grids.map((grid) => read(this.projection.paths.portfolios, grid, spots));
    const reading = extrapolated(coarse, fine);
    return { reading, error: Math.abs(reading[0] - extrapolated(rough, coarse)[0]) };
  }
}

const meanOf = (sums: BatchSums[], figure: (own: BatchSums) => number): ReturnType<typeof estimateOf> =>
  estimateOf(sums.map(figure));

export function holdCorrected(portfolios: Portfolios, progress: Progress): Holding {
  const { problem } = portfolios;
  const { notional, accuracy } = problem;
  const scheme = PATH_SCHEMES[accuracy];
  const spots = spotsOf(problem.model);
  const projected = new Projected(portfolios, [spots], scheme, () => progress(0.05));
  const { projection } = projected;
  const { reading, error: gridError } = projected.read(spots);
  const distance = distanceToday(portfolios, projection.grid, spots) / projection.grid.mesh.axes.level.deviation;
  const walk = {
    spots,
    batches: BATCHES,
    paths: pathCount(scheme.priceWork / spots.length, scheme.pricePaths),
    stream: [STREAM],
    onNode: () => progress(0.1),
  };
  const coarse = meanOf(correct(projection, { ...walk, nodes: sparseNodes(projection) }), (own) => own.corrections[0]);
  const lossOf = (sums: BatchSums[]): number => Math.max(meanOf(sums, (own) => own.policyLoss).mean, 0);
  // The first round of the fine walk shares its skeleton with the coarse one, and so most of its noise.
  let stepError: number | undefined;
  const biasOf = (sums: BatchSums[]): number => {
    stepError ??= Math.abs(meanOf(sums, (own) => own.corrections[0]).mean - coarse.mean) / 2;
    return Math.hypot(gridError, stepError, lossOf(sums) / 2);
  };
  const tolerance = priceTolerance(problem);
  const excess = (sums: BatchSums[]): number => {
    const allowed = Math.max(tolerance - biasOf(sums), LEAST_SAMPLING * tolerance);
    return (STANDARD_ERRORS * meanOf(sums, (own) => own.corrections[0]).error) / allowed;
  };
  const fine = correct(
    projection,
    { ...walk, nodes: solvedNodes(projection, 2) },
    { most: scheme.mostPricePaths, excess },
  );

  const correction = meanOf(fine, (own) => own.corrections[0]);
  const [loss, bias] = [lossOf(fine), biasOf(fine)];
  const dual = meanOf(fine, (own) => own.dual);
  const lower = reading[0] + correction.mean;
  const value = notional * (lower + loss / 2);
  return {
    value,
    error: notional * (bias + STANDARD_ERRORS * correction.error),
    distance,
    greeks: () => correctedGreeks(projection, reading, value, distance, (fraction) => progress(0.2 + 0.8 * fraction)),
    bounds: {
      lower: notional * lower,
      upper: notional * Math.max(reading[0] + dual.mean, lower + loss),
      lowerError: notional * Math.hypot(correction.error, gridError, stepError ?? 0),
      upperError: notional * Math.hypot(dual.error, gridError, stepError ?? 0),
    },
  };
}
