/** Builds a method from a solver of one refinement level: adds refinement, errors, Greeks and the exercise region. */
import { EngineError } from '../../errors.ts';
import type { Problem } from '../../job/problem.ts';
import type { Greeks } from '../../job/result.ts';
import { spotsOf } from '../../models/model.ts';
import { mostShortfall, priceTarget, shortfallWarnings } from '../accuracy.ts';
import { thetaOf } from '../greeks.ts';
import type { Explorer, Figures, Method, Progress } from '../method.ts';
import { bumpsFor, withRisks } from '../bumps.ts';
import { buildBasket } from './basket.ts';
import { unconvergedBoundaryFigures, unconvergedGreeks, boundaryDiverges, priceError, type Levels } from './errors.ts';
import { covers, explorerOf, isGoodToDraw } from './explore.ts';
import { sensitivity } from './greeks.ts';
import { refine, type Convergence } from './refinement.ts';
import { planLayout, type Layout } from './layout.ts';
import { Level, contextFor, type SpotGreeks } from './level.ts';
import { workLimit } from './schemes.ts';
import type { Solver, Solution } from './solver.ts';

/** Bumps take the coarsest of the three levels if its price is within this fraction of the target. */
const GOOD_FOR_BUMPS = 0.5;

export interface State<Own> {
  layout: Layout;
  /** Finest first. */
  solutions: { gridDensity: number; solution: Own }[];
  /** Today's signed distance to the boundary; null without one. */
  signedDistance: number | null;
  bumpDensity: number;
  /** About the price. */
  warnings: string[];
}

function levelsOf<Own extends Solution>(solver: Solver<Own>, problem: Problem, state: State<Own>): Level<Own>[] {
  const basket = buildBasket(problem);
  return state.solutions.map(
    ({ gridDensity, solution }) => new Level(solver, contextFor(basket, state.layout, gridDensity), solution),
  );
}

function convergenceOf(problem: Problem, levels: Levels): Convergence {
  const { name } = levels[0].solver;
  const spots = spotsOf(problem.model);
  const miss = priceError(levels, spots) / priceTarget(name, problem);
  if (!(miss <= mostShortfall(name)) || boundaryDiverges(levels, spots)) return 'unusable';
  if (miss > 1 || (problem.outputs.has('greeks') && unconvergedGreeks(levels, spots).length > 0)) return 'inaccurate';
  return problem.outputs.has('boundary') && unconvergedBoundaryFigures(levels, 0, spots).length > 0
    ? 'inaccurate'
    : 'converged';
}

/**
 * Within a deviation of the boundary a sensitivity depends on how the boundary moves, which the finest level knows
 * best. One solve for each bump may take as much work in all as the finest solve could have.
 */
function bumpDensityFor<Own extends Solution>(solver: Solver<Own>, problem: Problem, levels: Levels): number {
  const [fine, , coarse] = levels;
  const spots = spotsOf(problem.model);
  const isNear = fine.signedDistance(0, spots) < fine.context.layout.deviation;
  const isCoarseGood =
    Math.abs(coarse.at(spots).price - fine.at(spots).price) <= GOOD_FOR_BUMPS * priceTarget(solver.name, problem);
  const wanted = levels.slice(isNear ? 0 : isCoarseGood ? 2 : 1);
  const affordable = wanted.find(
    ({ context }) => solver.work(context) * bumpsFor(problem.model).length <= workLimit(problem),
  );
  return (affordable ?? coarse).context.gridDensity;
}

function prepare<Own extends Solution>(solver: Solver<Own>, problem: Problem, progress: Progress): State<Own> {
  const basket = buildBasket(problem);
  const layout = planLayout(basket);
  const spots = spotsOf(problem.model);
  const levels = refine(solver, basket, layout, (latest) => convergenceOf(problem, latest), progress);
  if (boundaryDiverges(levels, spots)) throw new EngineError('not-converged', 'its boundary would not settle');
  const warnings = shortfallWarnings(solver.name, problem, levels[0].at(spots).price, priceError(levels, spots));
  const solutions = levels.map(({ context, solution }) => ({ gridDensity: context.gridDensity, solution }));
  const signedDistance = layout.hasBoundary ? levels[0].signedDistance(0, spots) : null;
  return { layout, solutions, signedDistance, warnings, bumpDensity: bumpDensityFor(solver, problem, levels) };
}

const isExercised = ({ signedDistance }: State<unknown>): boolean => signedDistance !== null && signedDistance <= 0;

/** `risks` follow the order of the bumps; an exercised option has none. */
function greeksFrom(problem: Problem, figures: SpotGreeks, risks: number[]): Greeks {
  const theta = risks.length > 0 ? thetaOf(problem, figures) : 0;
  return withRisks(problem.model, { ...figures, theta }, risks);
}

function finish(problem: Problem, state: State<Solution>, levels: Levels, risks: number[]): Figures {
  const spots = spotsOf(problem.model);
  const today = levels[0].at(spots);
  const errorEstimate = priceError(levels, spots);
  const warnings = [...state.warnings];
  const sweeps = state.solutions
    .toReversed()
    .flatMap(({ solution }, refinement) => solution.changes.map((change) => ({ refinement, change })));
  const figures = { price: today.price, errorEstimate, exerciseNow: isExercised(state), warnings, sweeps };
  if (!problem.outputs.has('greeks')) return figures;
  const unconverged = unconvergedGreeks(levels, spots);
  if (unconverged.length > 0) warnings.push(`The finest grids still disagree on ${unconverged.join(', ')}.`);
  return { ...figures, ...greeksFrom(problem, today, risks) };
}

function exploreAround<Own extends Solution>(
  solver: Solver<Own>,
  levels: Level<Own>[],
  anchors: readonly (readonly number[])[],
): Explorer {
  if (anchors.every((spots) => covers(levels, spots))) return explorerOf(levels);
  const { basket } = levels[0].context;
  const assess = (latest: Levels): Convergence => {
    const reached = anchors.filter((spots) => covers(latest, spots));
    const isPriced = reached.every(
      (spots) => priceError(latest, spots) <= mostShortfall(solver.name) * priceTarget(solver.name, basket.problem),
    );
    return isPriced && isGoodToDraw(latest, reached) ? 'converged' : 'inaccurate';
  };
  try {
    return explorerOf(refine(solver, basket, planLayout(basket, anchors), assess, () => undefined));
  } catch (error) {
    // The narrow solve still answers for the mixes that it covers, and says that it has not looked at the rest.
    if (error instanceof EngineError) return explorerOf(levels);
    throw error;
  }
}

export function methodFrom<Own extends Solution>(
  objection: Method['objection'],
  solver: Solver<Own>,
): Method<State<Own>, number> {
  return {
    name: solver.name,
    payoffForms: ['linear'],
    objection,
    simulates: () => false,
    prepare: (problem, progress) => prepare(solver, problem, progress),
    partCount: ({ outputs, model }, state) =>
      outputs.has('greeks') && !isExercised(state) ? bumpsFor(model).length : 0,
    runPart(problem, { layout, signedDistance, bumpDensity }, index, progress) {
      const context = contextFor(buildBasket(problem), layout, bumpDensity);
      return sensitivity(solver, context, bumpsFor(problem.model)[index], signedDistance ?? Infinity, progress);
    },
    finish: (problem, state, risks) => finish(problem, state, levelsOf(solver, problem, state), risks),
    explore: (problem, state, anchors = []) => exploreAround(solver, levelsOf(solver, problem, state), anchors),
  };
}
