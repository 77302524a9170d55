/** Which methods may run a problem, in which order, and why. */
import { EngineError } from '../errors.ts';
import { buildProblem, type Problem } from '../job/problem.ts';
import { METHOD_NAMES, type Job, type MethodName } from '../job/schema.ts';
import { deterministic, isDeterministic } from '../methods/deterministic/index.ts';
import { frontFixed } from '../methods/front-fixed/index.ts';
import { integral } from '../methods/integral/index.ts';
import { layer } from '../methods/layer/index.ts';
import type { Method } from '../methods/method.ts';
import { obstacle } from '../methods/obstacle/index.ts';
import { projection } from '../methods/projection/index.ts';
import { regression } from '../methods/regression/index.ts';
import { hasLocalVolatility } from '../models/model.ts';

/** The paper's other two methods are cross-checks, run only when asked for. */
const METHODS: Record<MethodName, Method> = {
  integral,
  'front-fixed': frontFixed,
  layer,
  obstacle,
  regression,
  projection,
};

/** Fastest first: the order in which `auto` tries them. The integral equation is quick only with a closed-form density. */
function automaticOrder({ model }: Problem): MethodName[] {
  const linear: MethodName[] = hasLocalVolatility(model) ? ['projection', 'integral'] : ['integral', 'projection'];
  return [...linear, 'obstacle', 'regression'];
}

/** With nothing random every method comes down to the same arithmetic. */
export function methodFor(problem: Problem, name: MethodName): Method {
  return isDeterministic(problem) ? { ...deterministic, name } : METHODS[name];
}

function objectionOf(method: Method, problem: Problem): string | undefined {
  const { shape, kind } = problem.payoff;
  if (method.payoffForms.includes(shape.form)) return method.objection(problem);
  return `needs a ${method.payoffForms.join(' or ')} payoff, and this is a ${kind}`;
}

/** Every method, with why it cannot value the job if it cannot. Cheap: it solves nothing. */
export function applicableMethods(job: Job): { method: MethodName; objection?: string }[] {
  const problem = buildProblem(job);
  return METHOD_NAMES.map((method) => ({ method, objection: objectionOf(methodFor(problem, method), problem) }));
}

/** Why a method is not even tried, reading on from its name. */
function whyPassedOver(problem: Problem, method: Method, asked: Job['method']): string | undefined {
  return objectionOf(method, problem) ?? (asked === 'auto' ? method.reservation?.(problem) : undefined);
}

/** Whether a method is among those that `firstThatWorks` would try. */
export function wouldTry(problem: Problem, name: MethodName, asked: Job['method']): boolean {
  return (asked === 'auto' || asked === name) && !whyPassedOver(problem, methodFor(problem, name), asked);
}

export interface Attempt<State> {
  name: MethodName;
  state: State;
  reason: string;
}

function reasonFor(problem: Problem, asked: Job['method'], passedOver: string[]): string {
  if (isDeterministic(problem)) return 'Nothing is random here, so the value is exact.';
  if (asked !== 'auto') return 'It was asked for.';
  if (passedOver.length === 0) return 'It is the fastest method, and this option meets its conditions.';
  return `It is the fastest method that can value this option: ${passedOver.join('; ')}.`;
}

/**
 * Runs `attempt` with the method asked for, or with each in turn until one neither objects, nor fails, nor misses the
 * accuracy asked for. If none is left after a miss, the price with the least error stands.
 */
export function firstThatWorks<State>(
  problem: Problem,
  asked: Job['method'],
  attempt: (method: Method) => State,
  missedBy: (method: Method, state: State) => number | undefined,
): Attempt<State> {
  const passedOver: string[] = [];
  let code: EngineError['code'] = 'unsupported';
  let closest: { name: MethodName; state: State; error: number } | undefined;
  for (const name of asked === 'auto' ? automaticOrder(problem) : [asked]) {
    const method = methodFor(problem, name);
    if (closest && !method.missedBy) continue;
    const objection = whyPassedOver(problem, method, asked);
    if (objection) {
      passedOver.push(`${name} ${objection}`);
      continue;
    }
    try {
      const state = attempt(method);
      const error = asked === 'auto' ? missedBy(method, state) : undefined;
      if (error === undefined) return { name, state, reason: reasonFor(problem, asked, passedOver) };
      if (error < (closest?.error ?? Infinity)) closest = { name, state, error };
      passedOver.push(`${name} settled only to within ${error.toPrecision(2)}`);
    } catch (error) {
      if (!(error instanceof EngineError) || error.code !== 'not-converged') throw error;
      code = error.code;
      passedOver.push(`${name} did not converge (${error.message})`);
    }
  }
  if (!closest) {
    const objection = asked === 'auto' ? undefined : passedOver[0].slice(`${asked} `.length);
    throw new EngineError(code, `method is "${asked}": ${passedOver.join('; ')}`, objection);
  }
  const reason = `It comes closest to the accuracy asked for: ${passedOver.join('; ')}.`;
  return { name: closest.name, state: closest.state, reason };
}
