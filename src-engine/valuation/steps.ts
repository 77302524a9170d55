/** A valuation in three steps that a pool can spread over workers. Everything passed between them is plain data. */
import { EngineError } from '../errors.ts';
import { buildProblem, type Problem } from '../job/problem.ts';
import type { Result } from '../job/result.ts';
import type { Job, MethodName, Output } from '../job/schema.ts';
import type { Method, Progress } from '../methods/method.ts';
import { summariseBoundary } from '../views/summary.ts';
import { firstThatWorks, methodFor } from './choose.ts';
import { inJobOrder } from './job-order.ts';

/** One method's share of a valuation. */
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
  const own = { ...problem, outputs: new Set(outputs) };
  const state = method.prepare(own, progress);
  return { method: method.name, outputs, state, partCount: method.partCount(own, state) };
}

export function resume(job: Job, run: Run): { method: Method; problem: Problem } {
  const problem = buildProblem({ ...job, outputs: run.outputs });
  return { method: methodFor(problem, run.method), problem };
}

export function prepare(job: Job, progress = ignoreProgress): Prepared {
  const problem = buildProblem(job);
  const simulated = job.outputs.filter((output) => SIMULATED.includes(output));
  const { state: runs, reason } = firstThatWorks(problem, job.method, (method) => {
    const simulates = typeof method.simulates === 'function' ? method.simulates(problem) : method.simulates;
    if (simulates || simulated.length === 0) return [startRun(problem, method, job.outputs, progress)];
    const priced = job.outputs.filter((output) => !simulated.includes(output));
    return [
      startRun(problem, method, priced, (share) => progress(share / 2)),
      startRun(problem, methodFor(problem, 'regression'), simulated, (share) => progress((1 + share) / 2)),
    ];
  });
  return { runs, methodReason: reason, partCount: runs.reduce((count, run) => count + run.partCount, 0) };
}

/** Runs part `index` of `prepared.partCount`. */
export function runPart(job: Job, prepared: Prepared, index: number, progress = ignoreProgress): unknown {
  const [first, second] = prepared.runs;
  const [run, ownIndex] = index < first.partCount ? [first, index] : [second, index - first.partCount];
  const { method, problem } = resume(job, run);
  return method.runPart(problem, run.state, ownIndex, progress);
}

function assertFinite(value: unknown, field: string): void {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new EngineError('not-converged', `${field} came out as ${value}: the job is beyond the method's range`);
  }
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Object.entries(value)) assertFinite(inner, field ? `${field}.${key}` : key);
}

/** `parts` are the answers of `runPart`, by index. */
export function finish(job: Job, prepared: Prepared, parts: unknown[]): Result {
  const [main, ...others] = prepared.runs;
  const { method, problem } = resume(job, main);
  const { sweeps = [], ...figures } = method.finish(problem, main.state, parts.slice(0, main.partCount));
  const result: Result = { ...figures, method: main.method, methodReason: prepared.methodReason };
  for (const run of others) {
    const helper = resume(job, run);
    const { bounds, hedging } = helper.method.finish(helper.problem, run.state, parts.slice(main.partCount));
    Object.assign(result, bounds && { bounds }, hedging && { hedging });
  }
  if (problem.outputs.has('boundary')) {
    const { summary, warnings } = summariseBoundary(problem, method.explore(problem, main.state).region);
    result.boundary = { ...summary, sweeps };
    result.warnings = [...result.warnings, ...warnings];
  }
  assertFinite(result, '');
  return inJobOrder(result, problem.jobIndex, job.market.assets.length);
}
