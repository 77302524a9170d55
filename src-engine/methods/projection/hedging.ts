/** The hedging study, with the grid's boundary as the policy and its delta as the hedge. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { Random } from '../../math/random.ts';
import { spotsOf } from '../../models/model.ts';
import { hedgingDays, simulateHedging, type HedgingBatch, type Strategy } from '../../simulation/hedging.ts';
import { exactCoefficients, fittedCoefficients } from './coefficients.ts';
import { EdgeHistory, signedDistance } from './edges.ts';
import { fieldAt, FIELDS } from './fields.ts';
import { fitCoefficients } from './fit.ts';
import { solveGrid } from './grid.ts';
import { axesFor, meshOn } from './mesh.ts';
import { Paths } from './paths.ts';
import { Portfolios } from './portfolios.ts';
import { scheduleOf } from './schedule.ts';
import { PATH_SCHEMES } from './schemes.ts';

export const HEDGING_BATCHES = 4;
/** Days times assets in each batch, and the counts of paths that it may have. */
const WORK: Record<Accuracy, number> = { fast: 1e5, standard: 5e5, high: 2e6 };
const PATHS_PER_BATCH = { least: 50, most: 500 };
const DENSITY = 4;
/** A time just before an ex-date. */
const BEFORE = 1e-9;
const STREAM = 0x4ed;

function strategyOf(problem: Problem): Strategy {
  const { model, notional, exercise } = problem;
  const scheme = PATH_SCHEMES[problem.accuracy];
  const portfolios = new Portfolios(problem);
  const today = [spotsOf(model)];
  const intervals = scheduleOf(portfolios, scheme.intervals);
  const coefficients = portfolios.isExact
    ? exactCoefficients(portfolios)(model)
    : fittedCoefficients(
        fitCoefficients(new Paths(portfolios, today, scheme.tableLength), intervals, today, scheme.trainingPaths),
      );
  const mesh = meshOn(portfolios, axesFor(portfolios, today, scheme.spacings), DENSITY);
  const plan = { portfolios, intervals, mesh, steps: DENSITY, rate: model.rate, coefficients };
  const grid = solveGrid(plan, (_, step) => (step < DENSITY ? 'fields' : 'edges'));
  const history = new EdgeHistory(portfolios, intervals, grid);
  const hedges = grid.snapshots.flatMap(({ time, fields }) => (fields ? [{ time, fields }] : []));
  const isInside = (time: number, spots: ArrayLike<number>): boolean => {
    const { logLevel, mix } = portfolios.pointAt(spots);
    return signedDistance(history.at(time, mix), Math.exp(portfolios.orientation * logLevel)) <= 0;
  };
  return {
    shouldExercise(time, state, payoff) {
      if (exercise.style !== 'american' || payoff <= problem.payoff.gain(state)) return isInside(time, state);
      // The payoff is that of the eve, before today's dividends.
      const before = model.assets.map(
        ({ dividends }, i) => state[i] + (dividends.find((own) => own.time === time)?.amount ?? 0),
      );
      return isInside(time - BEFORE, before);
    },
    delta(time, state, out) {
      const { fields } = hedges.findLast((own) => own.time <= time) ?? hedges[0];
      const point = portfolios.pointAt(state);
      const byP = point.p > 0 ? fieldAt(mesh, fields, point, FIELDS.byP) / point.p : 0;
      const byQ = point.q > 0 ? fieldAt(mesh, fields, point, FIELDS.byQ) / point.q : 0;
      portfolios.inP.forEach((own, i) => (out[i] = notional * (own * byP + portfolios.inQ[i] * byQ) || 0));
    },
  };
}

export function hedgingBatch(problem: Problem, batch: number): HedgingBatch {
  const affordable = WORK[problem.accuracy] / (hedgingDays(problem.expiry) * problem.model.assets.length);
  const paths = Math.round(Math.min(Math.max(affordable, PATHS_PER_BATCH.least), PATHS_PER_BATCH.most));
  return simulateHedging(problem, strategyOf(problem), paths, new Random(problem.seed, STREAM, batch));
}
