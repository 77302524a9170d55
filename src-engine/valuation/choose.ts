/** Which methods may run a problem, in which order, and why. */
import { EngineError } from '../errors.ts';
import type { Problem } from '../job/problem.ts';
import type { Job, MethodName } from '../job/schema.ts';
import { deterministic, isDeterministic } from '../methods/deterministic/index.ts';
import { integral } from '../methods/integral/index.ts';
import type { Method } from '../methods/method.ts';
import { obstacle } from '../methods/obstacle/index.ts';
import { regression } from '../methods/regression/index.ts';

/** Fastest first: the order in which `auto` tries them. */
const METHODS: readonly Method[] = [integral, obstacle, regression];

/** With nothing random every method comes down to the same arithmetic. */
export function methodFor(problem: Problem, name: MethodName): Method {
  if (isDeterministic(problem)) return { ...deterministic, name };
  const method = METHODS.find((candidate) => candidate.name === name);
  if (!method) throw new EngineError('unsupported', `method is "${name}": it is not in this release; use "auto"`);
  return method;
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

/** Runs `attempt` with the method asked for, or with each in turn until one neither objects nor fails. */
export function firstThatWorks<State>(
  problem: Problem,
  asked: Job['method'],
  attempt: (method: Method) => State,
): Attempt<State> {
  const passedOver: string[] = [];
  let code: EngineError['code'] = 'unsupported';
  for (const name of asked === 'auto' ? METHODS.map((method) => method.name) : [asked]) {
    const method = methodFor(problem, name);
    const objection = method.objection(problem);
    if (objection) {
      passedOver.push(`${name} ${objection}`);
      continue;
    }
    try {
      return { name, state: attempt(method), reason: reasonFor(problem, asked, passedOver) };
    } catch (error) {
      if (!(error instanceof EngineError) || error.code !== 'not-converged') throw error;
      code = error.code;
      passedOver.push(`${name} did not converge (${error.message})`);
    }
  }
  throw new EngineError(code, `method is "${asked}": ${passedOver.join('; ')}`);
}
