/**
 * A valuation in three steps that a pool can spread over workers. Everything passed between them is plain data.
 * Each step also has a form that takes the job's problem, so that one thread need build it only once.
 */
import { EngineError } from '../errors.ts';
import { buildProblem, withOutputs, type Problem } from '../job/problem.ts';
import type { Result } from '../job/result.ts';
import type { Job, MethodName, Output } from '../job/schema.ts';
import type { Method, Progress } from '../methods/method.ts';
import { summariseBoundary } from '../views/summary.ts';
import { firstThatWorks, methodFor } from './choose.ts';
import { inJobOrder } from './job-order.ts';

/** One method's part in a valuation. */
interface Run {
  method: MethodName;
  outputs: Output[];
  state: unknown;
  partCount: number;
}

export interface Prepared {
  /** The method that prices, then perhaps one that simulates for it. */
  runs: Run[];
  methodReason: string;
  partCount: number;
}

const SIMULATED: readonly Output[] = ['bounds', 'hedging'];
const ignoreProgress: Progress = () => undefined;

function startRun(problem: Problem, method: Method, outputs: Output[], progress: Progress): Run {
  const own = withOutputs(problem, outputs);
  const state = method.prepare(own, progress);
  return { method: method.name, outputs, state, partCount: method.partCount(own, state) };
}

/** `whole` is the job's problem, with all of its outputs. */
export function resume(whole: Problem, run: Run): { method: Method; problem: Problem } {
  const problem = withOutputs(whole, run.outputs);
  return { method: methodFor(problem, run.method), problem };
}

export function prepareProblem(job: Job, problem: Problem, progress: Progress): Prepared {
  const simulated = job.outputs.filter((output) => SIMULATED.includes(output));
  const start = (method: Method): Run[] => {
    if (simulated.length === 0 || method.simulates(problem)) return [startRun(problem, method, job.outputs, progress)];
    const priced = job.outputs.filter((output) => !simulated.includes(output));
    return [
      startRun(problem, method, priced, (fraction) => progress(fraction / 2)),
      startRun(problem, methodFor(problem, 'regression'), simulated, (fraction) => progress((1 + fraction) / 2)),
    ];
  };
  const { state: runs, reason } = firstThatWorks(problem, job.method, start, (method, [main]) =>
    method.missedBy?.(withOutputs(problem, main.outputs), main.state),
  );
  return { runs, methodReason: reason, partCount: runs.reduce((count, run) => count + run.partCount, 0) };
}

export function runProblemPart(whole: Problem, prepared: Prepared, index: number, progress: Progress): unknown {
  const [first, second] = prepared.runs;
  const [run, ownIndex] = index < first.partCount ? [first, index] : [second, index - first.partCount];
  const { method, problem } = resume(whole, run);
  return method.runPart(problem, run.state, ownIndex, progress);
}

/** The first number in `value` that is not finite, with the keys that lead to it. */
function firstNonFinite(value: unknown): { keys: string[]; number: number } | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : { keys: [], number: value };
  if (typeof value !== 'object' || value === null) return undefined;
  const entries: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (let k = 0; k < entries.length; k++) {
    const found = firstNonFinite(entries[k]);
    if (found) return { ...found, keys: [Object.keys(value)[k], ...found.keys] };
  }
  return undefined;
}

function assertFinite(result: Result): void {
  const found = firstNonFinite(result);
  if (!found) return;
  const text = `${found.keys.join('.')} came out as ${found.number}: the job is beyond the method's range`;
  throw new EngineError('not-converged', text);
}

export function finishProblem(job: Job, whole: Problem, prepared: Prepared, parts: unknown[]): Result {
  const [main, ...others] = prepared.runs;
  const { method, problem } = resume(whole, main);
  const { sweeps = [], ...figures } = method.finish(problem, main.state, parts.slice(0, main.partCount));
  const result: Result = Object.assign(figures, { method: main.method, methodReason: prepared.methodReason });
  for (const run of others) {
    const helper = resume(whole, run);
    const { bounds, hedging } = helper.method.finish(helper.problem, run.state, parts.slice(main.partCount));
    Object.assign(result, bounds && { bounds }, hedging && { hedging });
  }
  if (problem.outputs.has('boundary')) {
    const { summary, warnings } = summariseBoundary(problem, method.explore(problem, main.state).region);
    result.boundary = { ...summary, sweeps };
    result.warnings = [...result.warnings, ...warnings];
  }
  assertFinite(result);
  return inJobOrder(result, problem.jobIndex, job.market.assets.length);
}

export function prepare(job: Job, progress = ignoreProgress): Prepared {
  return prepareProblem(job, buildProblem(job), progress);
}

/** Runs part `index` of `prepared.partCount`. */
export function runPart(job: Job, prepared: Prepared, index: number, progress = ignoreProgress): unknown {
  return runProblemPart(buildProblem(job), prepared, index, progress);
}

/** `parts` are the answers of `runPart`, by index. */
export function finish(job: Job, prepared: Prepared, parts: unknown[]): Result {
  return finishProblem(job, buildProblem(job), prepared, parts);
}
