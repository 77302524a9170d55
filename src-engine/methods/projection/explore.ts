/** Today's figures at other spots, from one solve that covers them all. */
import { mayExerciseToday, type Problem } from '../../job/problem.ts';
import { zeroMatrix } from '../../math/matrix.ts';
import { once } from '../../math/once.ts';
import { spotsOf } from '../../models/model.ts';
import { estimateOf } from '../../simulation/statistics.ts';
import type { Explorer, SpotFigures } from '../method.ts';
import { SpotBumps } from './bumps.ts';
import { Projected } from './corrected.ts';
import { correct, sparseNodes } from './correction.ts';
import { ExactGrids } from './exact.ts';
import { roomAt, withCorrection } from './greeks.ts';
import type { GridSolution } from './grid.ts';
import type { Axis } from './mesh.ts';
import { Portfolios } from './portfolios.ts';
import { spotGreeksOf } from './reading.ts';
import { regionOf } from './region.ts';
import { BATCHES, GRID_SCHEMES, PATH_SCHEMES, priceTolerance } from './schemes.ts';
import { distanceToday } from './today.ts';

type Spots = readonly number[];

interface Reader {
  grid: GridSolution;
  /** The figures of holding on. Delta and gamma are complete for `assets`. */
  at(spots: Spots, assets: number[], distance: number): SpotFigures;
}

/** A solve answers for spots within this many deviations of its anchors. */
const COVERED = 1;
/** Prices at other spots may be this many tolerances off for the lines' sake. */
const LINES_TOLERANCE = 3;
const STREAM = 0xe7;

function exactReader(portfolios: Portfolios, anchors: readonly Spots[]): Reader {
  const { notional, accuracy } = portfolios.problem;
  const grids = ExactGrids.around(portfolios, anchors).refineLines(
    anchors,
    LINES_TOLERANCE * priceTolerance(portfolios.problem),
  );
  const [coarse, fine] = GRID_SCHEMES[accuracy].densities;
  return {
    grid: grids.at(fine),
    at(spots, assets) {
      const reading = grids.read(fine, spots);
      const errorEstimate = notional * (Math.abs(reading[0] - grids.read(coarse, spots)[0]) + grids.mixError);
      const greeks = assets.length > 0 ? spotGreeksOf(portfolios, reading) : { delta: [], gamma: [] };
      return { price: notional * reading[0], errorEstimate, ...greeks };
    },
  };
}

/** Every answer takes the same random numbers, so that differences between spots are smooth. */
function correctedReader(portfolios: Portfolios, anchors: readonly Spots[]): Reader {
  const { notional, accuracy } = portfolios.problem;
  const scheme = PATH_SCHEMES[accuracy];
  const projected = new Projected(portfolios, anchors, scheme);
  const { projection } = projected;
  const nodes = sparseNodes(projection);
  return {
    grid: projection.grid,
    at(spots, assets, distance) {
      const { reading, error } = projected.read(spots);
      const spotBumps = new SpotBumps(portfolios, spots, roomAt(projection, distance), assets);
      const paths = assets.length > 0 ? scheme.riskPaths[0] / 2 : scheme.spotPaths;
      const { bumps, all: scenarios } = spotBumps;
      const batches = correct(projection, {
        bumps,
        scenarios,
        nodes,
        spots,
        batches: BATCHES,
        paths,
        stream: [STREAM],
      });
      const sums = batches[0].corrections.map(
        (_, k) => estimateOf(batches.map(({ corrections }) => corrections[k])).mean,
      );
      const sampling = estimateOf(batches.map(({ corrections }) => corrections[0])).error;
      const loss = Math.max(estimateOf(batches.map(({ policyLoss }) => policyLoss)).mean, 0);
      const greeks =
        assets.length > 0
          ? withCorrection(portfolios, reading, spots, spotBumps.derivatives(sums, sums), assets)
          : { delta: [], gamma: [] };
      return {
        price: notional * (reading[0] + sums[0] + loss / 2),
        errorEstimate: notional * (error + sampling + loss / 2),
        ...greeks,
      };
    },
  };
}

function covers({ starts, deviation }: Axis, coordinate: number): boolean {
  return coordinate >= starts[0] - COVERED * deviation && coordinate <= starts[1] + COVERED * deviation;
}

export function explorerOf(problem: Problem, anchors: readonly Spots[]): Explorer {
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
    region: regionOf(problem, anchors),
    at: (spots, asset) => figuresAt(spots, asset === undefined ? [...spots.keys()] : [asset]),
    priceAt(spots) {
      const figures = figuresAt(spots, []);
      return figures && { price: figures.price, errorEstimate: figures.errorEstimate };
    },
  };
}
