/** Today's figures at other spots, from one solve that covers them all. */
import { mayExerciseToday, type Problem } from '../../job/problem.ts';
import { zeroMatrix } from '../../math/matrix.ts';
import { once } from '../../math/once.ts';
import { spotsOf } from '../../models/model.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import type { Explorer, SpotFigures } from '../method.ts';
import { sumOf } from './bumps.ts';
import { project, STANDARD_ERRORS } from './corrected.ts';
import { sparseNodes } from './correction.ts';
import { exactLayout } from './exact.ts';
import { roomAt, withCorrection } from './greeks.ts';
import type { GridSolution } from './grid.ts';
import type { Axis } from './mesh.ts';
import { Portfolios, type Spots } from './portfolios.ts';
import { difference, partsOf } from './horizons.ts';
import { halfLossOf } from './price-walks.ts';
import type { Ray } from './ray.ts';
import { spotGreeksOf, type Reading } from './reading.ts';
import { Grids } from './refinement.ts';
import { regionOf } from './region.ts';
import { BATCHES, PATH_SCHEMES, priceTolerance } from './schemes.ts';
import { distanceToday } from './continuation.ts';

interface Reader {
  grid: GridSolution;
  /** The continuation value. Delta and gamma are complete for `assets`. */
  at(spots: Spots, assets: number[], distance: number): SpotFigures;
}

/** A solve answers for spots within this many deviations of its anchors. */
const COVERED = 1;
/** Prices at other spots may be this many tolerances off for the lines' sake. */
const LINES_TOLERANCE = 3;
const NO_GREEKS = { delta: [], gamma: [] };
const STREAM = 0xe7;

/** The reading at the second refinement level, and its error. */
function readAt(grids: Grids, spots: Spots): { reading: Reading; error: number } {
  const [lower, density] = grids.layout.scheme.densities;
  return { reading: grids.read(density, spots), error: grids.rowsError(lower, density, spots) + grids.mixError };
}

function exactReader(portfolios: Portfolios, anchors: readonly Spots[]): Reader {
  const { problem } = portfolios;
  const grids = new Grids(exactLayout(portfolios, anchors)).refineLines(
    anchors,
    LINES_TOLERANCE * priceTolerance(problem),
  );
  return {
    grid: grids.at(grids.layout.scheme.densities[1]),
    at(spots, assets) {
      const { reading, error } = readAt(grids, spots);
      const greeks = assets.length > 0 ? spotGreeksOf(portfolios, reading) : NO_GREEKS;
      return { price: problem.notional * reading[0], errorEstimate: problem.notional * error, ...greeks };
    },
  };
}

/** Every answer takes the same random numbers, so that differences between spots are smooth. */
function correctedReader(portfolios: Portfolios, anchors: readonly Spots[]): Reader {
  const { problem } = portfolios;
  const scheme = PATH_SCHEMES[problem.accuracy];
  const projected = project(portfolios, anchors);
  const grids = projected.grids.refineLines(anchors, LINES_TOLERANCE * priceTolerance(problem));
  const projection = projected.projectionAt(4);
  const nodes = sparseNodes(projection);
  return {
    grid: projection.grid,
    at(spots, assets, distance) {
      const { reading, error } = readAt(grids, spots);
      const room = roomAt(projection, distance);
      const paths = assets.length > 0 ? scheme.profilePaths : scheme.spotPaths;
      const walk = { spots, batches: BATCHES, paths, stream: [STREAM] };
      const byPart = partsOf(projection, { nodes, spots }, room, assets).map((part) =>
        difference(part, walk, { room, assets, pairs: true }),
      );
      const correction = estimateOf(
        byPart[0].map((_, batch) => byPart.reduce((sum, part) => sum + part[batch].correction, 0)),
      );
      // The first part's paths run through the whole life, so its policy's loss is all of it.
      const halfLoss = halfLossOf(byPart[0].map(({ policyLoss }) => policyLoss));
      const derivatives = sumOf(
        byPart.flat().map(({ corrections }) => corrections),
        1 / BATCHES,
      );
      return {
        price: problem.notional * (reading[0] + correction.mean + halfLoss),
        errorEstimate: problem.notional * (error + STANDARD_ERRORS * correction.error + halfLoss),
        ...(assets.length > 0 ? withCorrection(portfolios, reading, spots, derivatives, assets) : NO_GREEKS),
      };
    },
  };
}

function covers({ starts, deviation }: Axis, coordinate: number): boolean {
  return coordinate >= starts[0] - COVERED * deviation && coordinate <= starts[1] + COVERED * deviation;
}

export function explorerOf(problem: Problem, today: () => Ray, anchors: readonly Spots[]): Explorer {
  const { payoff, model } = problem;
  const portfolios = new Portfolios(problem);
  const reader = once(() =>
    (portfolios.isExact ? exactReader : correctedReader)(portfolios, [spotsOf(model), ...anchors]),
  );
  const figuresAt = (spots: Spots, assets: number[]): SpotFigures | null => {
    const { grid } = reader();
    const { axes } = grid.mesh;
    const { logLevel, mix } = portfolios.pointAt(spots);
    if (!covers(axes.level, logLevel) || !covers(axes.mix, mix)) return null;
    const distance = distanceToday(portfolios, grid, spots) / axes.level.deviation;
    const gain = payoff.gain(spots);
    const exercised = {
      price: gain,
      delta: payoff.gainSlopes(spots),
      gamma: zeroMatrix(spots.length),
      errorEstimate: 0,
    };
    if (distance <= 0) return exercised;
    const held = reader().at(spots, assets, distance);
    return { ...held, price: Math.max(held.price, mayExerciseToday(problem) ? gain : 0, 0) };
  };
  return {
    region: regionOf(problem, today, anchors),
    at: (spots, asset) => figuresAt(spots, asset === undefined ? [...spots.keys()] : [asset]),
    priceAt(spots) {
      const figures = figuresAt(spots, []);
      return figures && { price: figures.price, errorEstimate: figures.errorEstimate };
    },
  };
}
