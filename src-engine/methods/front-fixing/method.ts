/** Makes a whole method of a scheme that solves one discretisation. */
import { EngineError } from '../../errors.ts';
import type { Problem } from '../../job/problem.ts';
import type { Greeks } from '../../job/result.ts';
import { spotsOf } from '../../models/model.ts';
import { mostShortfall, priceTarget, shortfallWarnings } from '../accuracy.ts';
import { thetaOf } from '../greeks.ts';
import type { Explorer, Figures, Method, Progress } from '../method.ts';
import { bumpsFor, withRisks } from '../bumps.ts';
import { buildBasket } from './basket.ts';
import { boundaryDoubts, greekDoubts, isSinking, priceError, type Readings } from './errors.ts';
import { covers, explorerOf, isGoodToDraw } from './explore.ts';
import { sensitivity } from './greeks.ts';
import { climb, workLimit, type Verdict } from './refinement.ts';
import { planLayout, type Layout } from './layout.ts';
import { Reading, setupFor, type SpotGreeks } from './level.ts';
import type { Scheme, Solution } from './solver.ts';

/** Bumps take the coarsest of the three rungs if its price is within this share of the target. */
const GOOD_FOR_BUMPS = 0.5;

export interface State<Own> {
  layout: Layout;
  /** Finest first. */
  rungs: { fineness: number; solution: Own }[];
  /** Today's distance from the boundary; null without one. */
  margin: number | null;
  bumpFineness: number;
  /** About the price. */
  warnings: string[];
}

function readingsOf<Own extends Solution>(scheme: Scheme<Own>, problem: Problem, state: State<Own>): Reading<Own>[] {
  const basket = buildBasket(problem);
  return state.rungs.map(
    ({ fineness, solution }) => new Reading(scheme, setupFor(basket, state.layout, fineness), solution),
  );
}

function verdictOn(problem: Problem, readings: Readings): Verdict {
  const { name } = readings[0].scheme;
  const spots = spotsOf(problem.model);
  const miss = priceError(readings, spots) / priceTarget(name, problem);
  if (!(miss <= mostShortfall(name)) || isSinking(readings, spots)) return 'useless';
  if (miss > 1 || (problem.outputs.has('greeks') && greekDoubts(readings, spots).length > 0)) return 'rough';
  return problem.outputs.has('boundary') && boundaryDoubts(readings, 0, spots).length > 0 ? 'rough' : 'good';
}

/**
 * Within a deviation of the boundary a sensitivity depends on how the boundary moves, which the finest rung knows best.
 * One solve for each bump may take as much work in all as the finest solve could have.
 */
function bumpFinenessFor<Own extends Solution>(scheme: Scheme<Own>, problem: Problem, readings: Readings): number {
  const [fine, , coarse] = readings;
  const spots = spotsOf(problem.model);
  const isNear = fine.margin(0, spots) < fine.setup.layout.deviation;
  const isCoarseGood =
    Math.abs(coarse.at(spots).price - fine.at(spots).price) <= GOOD_FOR_BUMPS * priceTarget(scheme.name, problem);
  const wanted = readings.slice(isNear ? 0 : isCoarseGood ? 2 : 1);
  const affordable = wanted.find(
    ({ setup }) => scheme.work(setup) * bumpsFor(problem.model).length <= workLimit(problem),
  );
  return (affordable ?? coarse).setup.fineness;
}

function prepare<Own extends Solution>(scheme: Scheme<Own>, problem: Problem, progress: Progress): State<Own> {
  const basket = buildBasket(problem);
  const layout = planLayout(basket);
  const spots = spotsOf(problem.model);
  const readings = climb(scheme, basket, layout, (latest) => verdictOn(problem, latest), progress);
  if (isSinking(readings, spots)) throw new EngineError('not-converged', 'its boundary would not settle');
  const warnings = shortfallWarnings(scheme.name, problem, readings[0].at(spots).price, priceError(readings, spots));
  const rungs = readings.map(({ setup, solution }) => ({ fineness: setup.fineness, solution }));
  const margin = layout.hasBoundary ? readings[0].margin(0, spots) : null;
  return { layout, rungs, margin, warnings, bumpFineness: bumpFinenessFor(scheme, problem, readings) };
}

const isExercised = ({ margin }: State<unknown>): boolean => margin !== null && margin <= 0;

/** `risks` follow the order of the bumps; an exercised option has none. */
function greeksFrom(problem: Problem, figures: SpotGreeks, risks: number[]): Greeks {
  const theta = risks.length > 0 ? thetaOf(problem, figures) : 0;
  return withRisks(problem.model, { ...figures, theta }, risks);
}

function finish(problem: Problem, state: State<Solution>, readings: Readings, risks: number[]): Figures {
  const spots = spotsOf(problem.model);
  const today = readings[0].at(spots);
  const errorEstimate = priceError(readings, spots);
  const warnings = [...state.warnings];
  const sweeps = state.rungs
    .toReversed()
    .flatMap(({ solution }, refinement) => solution.changes.map((change) => ({ refinement, change })));
  const figures = { price: today.price, errorEstimate, exerciseNow: isExercised(state), warnings, sweeps };
  if (!problem.outputs.has('greeks')) return figures;
  const doubts = greekDoubts(readings, spots);
  if (doubts.length > 0) warnings.push(`The finest grids still disagree on ${doubts.join(', ')}.`);
  return { ...figures, ...greeksFrom(problem, today, risks) };
}

function exploreAround<Own extends Solution>(
  scheme: Scheme<Own>,
  readings: Reading<Own>[],
  anchors: readonly (readonly number[])[],
): Explorer {
  if (anchors.every((spots) => covers(readings, spots))) return explorerOf(readings);
  const { basket } = readings[0].setup;
  const judge = (latest: Readings): Verdict => {
    const reached = anchors.filter((spots) => covers(latest, spots));
    const isPriced = reached.every(
      (spots) => priceError(latest, spots) <= mostShortfall(scheme.name) * priceTarget(scheme.name, basket.problem),
    );
    return isPriced && isGoodToDraw(latest, reached) ? 'good' : 'rough';
  };
  try {
    return explorerOf(climb(scheme, basket, planLayout(basket, anchors), judge, () => undefined));
  } catch (error) {
    // The narrow solve still answers for the mixes that it covers, and says that it has not looked at the rest.
    if (error instanceof EngineError) return explorerOf(readings);
    throw error;
  }
}

export function methodFrom<Own extends Solution>(
  objection: Method['objection'],
  scheme: Scheme<Own>,
): Method<State<Own>, number> {
  return {
    name: scheme.name,
    payoffForms: ['linear'],
    objection,
    simulates: () => false,
    prepare: (problem, progress) => prepare(scheme, problem, progress),
    partCount: ({ outputs, model }, state) =>
      outputs.has('greeks') && !isExercised(state) ? bumpsFor(model).length : 0,
    runPart(problem, { layout, margin, bumpFineness }, index, progress) {
      const setup = setupFor(buildBasket(problem), layout, bumpFineness);
      return sensitivity(scheme, setup, bumpsFor(problem.model)[index], margin ?? Infinity, progress);
    },
    finish: (problem, state, risks) => finish(problem, state, readingsOf(scheme, problem, state), risks),
    explore: (problem, state, anchors = []) => exploreAround(scheme, readingsOf(scheme, problem, state), anchors),
  };
}
