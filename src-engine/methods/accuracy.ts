/** The accuracy policy: the error that a price aims at, when a miss gets a warning, and when it is refused. */
import { EngineError } from '../errors.ts';
import type { Problem } from '../job/problem.ts';
import type { Accuracy, MethodName } from '../job/schema.ts';

interface Policy {
  /** At `standard`, as fractions of the notional, by the number of state variables. The last holds for any more. */
  targets: readonly number[];
  /** A price may miss its target, or that of `standard` if it is looser, by this factor before it is refused. */
  mostShortfall: number;
}

const POLICIES: Record<MethodName, Policy> = {
  integral: { targets: [1e-5, 1e-5, 1e-5, 5e-5], mostShortfall: 10 },
  projection: { targets: [1e-5, 1e-5, 3e-5, 5e-5], mostShortfall: 10 },
  obstacle: { targets: [1e-5, 1e-5, 5e-5], mostShortfall: 10 },
  // Cross-checks are worth having even when rough.
  'front-fixed': { targets: [1e-5], mostShortfall: 20 },
  layer: { targets: [1e-5], mostShortfall: 20 },
  // The last resort refuses only an error of a tenth of the notional.
  regression: { targets: [5e-5], mostShortfall: 2000 },
};

const TARGET_FACTORS: Record<Accuracy, number> = { fast: 10, standard: 1, high: 0.1 };
/** On one asset `integral` is quick enough to serve as a reference at `high`. */
const REFERENCE_TARGET = 1e-9;
/** No price is returned with an error above this fraction of the notional. */
const USELESS = 0.1;

/** How the tolerances of Greeks, and of the boundary's derivatives, scale from `standard`. */
export const GREEK_FACTORS: Record<Accuracy, number> = { fast: 5, standard: 1, high: 0.3 };

export function stateCount({ model }: Problem): number {
  return model.assets.length + (model.variance ? 1 : 0);
}

/** As a fraction of the notional. */
export function relativeTarget(method: MethodName, problem: Problem, accuracy = problem.accuracy): number {
  const { targets } = POLICIES[method];
  const states = stateCount(problem);
  if (method === 'integral' && states === 1 && accuracy === 'high') return REFERENCE_TARGET;
  return TARGET_FACTORS[accuracy] * targets[Math.min(states, targets.length) - 1];
}

/** In money: against the notional, or the `price` if negative rates have made that the larger. */
export function priceTarget(method: MethodName, problem: Problem, price = 0): number {
  return relativeTarget(method, problem) * Math.max(problem.notional, price);
}

/** The multiple of its target beyond which a method should spend all the work that it may. */
export const mostShortfall = (method: MethodName): number => POLICIES[method].mostShortfall;

/** The largest error that is returned at all. */
export function largestError(method: MethodName, problem: Problem, price = 0): number {
  const loosest = Math.max(relativeTarget(method, problem), relativeTarget(method, problem, 'standard'));
  return Math.min(mostShortfall(method) * loosest, USELESS) * Math.max(problem.notional, price);
}

/** The warning that an error calls for, if any. Throws if the error is too large to return. */
export function shortfallWarnings(method: MethodName, problem: Problem, price: number, error: number): string[] {
  const target = priceTarget(method, problem, price);
  if (error <= target) return [];
  const [reached, asked] = [error, target].map((amount) => amount.toPrecision(2));
  const text = `the price settled only to within ${reached}, against the ${asked} asked for`;
  if (error <= largestError(method, problem, price)) return [`At the finest resolution ${text}.`];
  throw new EngineError('not-converged', text);
}
