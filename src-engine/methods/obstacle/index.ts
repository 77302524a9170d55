/** The `obstacle` method: the variational inequality on a grid, for up to three state variables. */
import type { Problem } from '../../job/problem.ts';
import { stateCount } from '../accuracy.ts';
import { bumpsFor, withRisks } from '../bumps.ts';
import type { Figures, Method, Progress } from '../method.ts';
import { sensitivity } from './bumps.ts';
import { explorerFor, type ObstacleExplorer } from './explorer.ts';
import { valueToday, type Valuation } from './today.ts';

const MOST_AXES = 3;

export const obstacle = {
  name: 'obstacle',
  payoffForms: ['linear', 'extreme'],
  simulates: () => false,
  objection(problem: Problem): string | undefined {
    if (stateCount(problem) <= MOST_AXES) return undefined;
    const { assets, variance } = problem.model;
    const limit = variance ? `${MOST_AXES - 1} assets with a variance factor` : `${MOST_AXES} assets`;
    return `cannot value more than ${limit}, and this has ${assets.length}`;
  },
  prepare: valueToday,
  partCount({ outputs, model }: Problem, { reading }: Valuation): number {
    return outputs.has('greeks') && !reading.exercised ? bumpsFor(model).length : 0;
  },
  runPart(problem: Problem, { bumpDensity, options }: Valuation, index: number, progress: Progress): number {
    return sensitivity(problem, bumpsFor(problem.model)[index], bumpDensity, options, progress);
  },
  finish(problem: Problem, valuation: Valuation, risks: number[]): Figures {
    const { reading, error, warnings } = valuation;
    const figures = { price: reading.price, errorEstimate: error, exerciseNow: reading.exercised, warnings };
    return problem.outputs.has('greeks') ? { ...figures, ...withRisks(problem.model, reading, risks) } : figures;
  },
  explore(problem: Problem, _valuation: Valuation, anchors: readonly (readonly number[])[] = []): ObstacleExplorer {
    return explorerFor(problem, anchors);
  },
} satisfies Method<Valuation, number>;
