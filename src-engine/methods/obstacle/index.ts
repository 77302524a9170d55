/** The `obstacle` method: the variational inequality on a grid, for up to three state variables. */
import type { Problem } from '../../job/problem.ts';
import type { Greeks } from '../../job/result.ts';
import { zeroMatrix, zeros } from '../../math/matrix.ts';
import { spotsOf } from '../../models/model.ts';
import type { Figures, Method, Progress } from '../method.ts';
import { bumpsFor, sensitivity, type Bump } from './bumps.ts';
import { explorerFor, type ObstacleExplorer } from './explorer.ts';
import { extrapolated } from './extrapolate.ts';
import { solve } from './march.ts';
import { valuationPlan } from './plan.ts';
import { read, settle, type Reading } from './reading.ts';
import {
  affordableFineness,
  axisCount,
  effortFor,
  FINENESSES,
  judge,
  refine,
  targetFor,
  type Refined,
} from './refine.ts';

const MOST_AXES = 3;
/** A bump's solves may each take this share of the work allowed for the price. */
const BUMP_WORK = 0.1;

interface State extends Refined {
  warnings: string[];
  zoomed: boolean;
  bumpFineness: number;
  /** Whether delta, gamma and theta need solves of their own, because the price's grid is too thin to give them. */
  widens: boolean;
}

/** A bump's sensitivity; or, last, the reading from a widened grid. */
type Part = number | Reading;

/** Next to the edge of the exercise region, a grid that closes in on the spots is taken if it does as well. */
function refineNearSpots(problem: Problem, progress: Progress): Refined & { zoomed: boolean } {
  const plain = { ...refine(problem, valuationPlan(problem), (share) => progress(share / 2)), zoomed: false };
  if (!plain.reading.nearEdge) return plain;
  const close = refine(problem, valuationPlan(problem, { zoomed: true }), (share) => progress((1 + share) / 2));
  return close.error <= Math.max(plain.error, targetFor(problem, plain)) ? { ...close, zoomed: true } : plain;
}

function prepare(problem: Problem, progress: Progress): State {
  const refined = refineNearSpots(problem, progress);
  const warnings = judge(problem, refined);
  const plan = valuationPlan(problem, { zoomed: refined.zoomed });
  const { least, work } = effortFor(problem);
  const wanted = Math.max(refined.fineness / 2, least);
  return {
    ...refined,
    warnings,
    reading: settle(problem, refined.reading, spotsOf(problem.model)),
    bumpFineness: affordableFineness(plan, wanted, BUMP_WORK * work),
    widens: plan.thin,
  };
}

function widenedReading(problem: Problem, { fineness, zoomed }: State, progress: Progress): Reading {
  const plan = valuationPlan(problem, { widened: true, zoomed });
  const spots = spotsOf(problem.model);
  const index = Math.max(FINENESSES.indexOf(affordableFineness(plan, fineness, effortFor(problem).work)), 1);
  const [coarse, fine] = FINENESSES.slice(index - 1, index + 1).map((own, done) => {
    const onTime = (time: number): void => progress((done + 1 - time / problem.expiry) / 2);
    return { fineness: own, reading: read(solve(problem, plan, own, { onTime }), spots) };
  });
  return settle(problem, extrapolated(coarse, fine), spots);
}

function greeksFrom(reading: Reading, bumps: Bump[], parts: Part[]): Greeks {
  const { delta, gamma, theta } = parts.find((part) => typeof part !== 'number') ?? reading;
  const greeks = { delta, gamma, theta, vega: zeros(delta.length), rho: 0, correlationRisk: zeroMatrix(delta.length) };
  for (const [index, risk] of parts.filter((part) => typeof part === 'number').entries()) {
    const bump = bumps[index];
    if (bump.of === 'rate') greeks.rho = risk;
    else if (bump.of === 'vol') greeks.vega[bump.asset] = risk;
    else {
      const [i, j] = bump.pair;
      greeks.correlationRisk[i][j] = greeks.correlationRisk[j][i] = risk;
    }
  }
  return greeks;
}

export const obstacle = {
  name: 'obstacle',
  simulates: false,
  objection(problem: Problem): string | undefined {
    if (axisCount(problem) <= MOST_AXES) return undefined;
    const { assets, variance } = problem.model;
    const limit = variance ? `${MOST_AXES - 1} assets with a variance factor` : `${MOST_AXES} assets`;
    return `cannot value more than ${limit}, and this has ${assets.length}`;
  },
  prepare,
  partCount({ outputs, model }: Problem, { reading, widens }: State): number {
    return outputs.has('greeks') && !reading.exercised ? bumpsFor(model).length + (widens ? 1 : 0) : 0;
  },
  runPart(problem: Problem, state: State, index: number, progress: Progress): Part {
    const bump = bumpsFor(problem.model).at(index);
    return bump
      ? sensitivity(problem, bump, state.bumpFineness, state.zoomed, progress)
      : widenedReading(problem, state, progress);
  },
  finish({ outputs, model }: Problem, { reading, error, warnings }: State, parts: Part[]): Figures {
    const figures = { price: reading.price, errorEstimate: error, exerciseNow: reading.exercised, warnings };
    return outputs.has('greeks') ? { ...figures, ...greeksFrom(reading, bumpsFor(model), parts) } : figures;
  },
  explore(problem: Problem, _state: State, anchors: readonly (readonly number[])[] = []): ObstacleExplorer {
    return explorerFor(problem, anchors);
  },
} satisfies Method<State, Part>;
