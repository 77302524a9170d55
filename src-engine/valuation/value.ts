/** A whole valuation on one thread, and whether a job is long enough to spread over several. */
import { parseJob } from '../job/parse.ts';
import { buildProblem } from '../job/problem.ts';
import type { Result } from '../job/result.ts';
import type { Job, JobInput } from '../job/schema.ts';
import type { Progress } from '../methods/method.ts';
import { hasLocalVolatility } from '../models/model.ts';
import { wouldTry } from './choose.ts';
import { finishProblem, prepareProblem, runProblemPart, type Prepared } from './steps.ts';

/** How much of a valuation's progress its first step stands for. */
export const PREPARE_SHARE = 0.3;

/** All three steps of a checked job on this thread. The solve is returned too, for the job's views. */
export function valueWhole(job: Job, progress?: Progress): { prepared: Prepared; result: Result } {
  const problem = buildProblem(job);
  const prepared = prepareProblem(job, problem, (fraction) => progress?.(PREPARE_SHARE * fraction));
  const { partCount } = prepared;
  const parts: unknown[] = [];
  for (let index = 0; index < partCount; index++) {
    const advance: Progress = (fraction) =>
      progress?.(PREPARE_SHARE + ((1 - PREPARE_SHARE) * (index + fraction)) / partCount);
    parts.push(runProblemPart(problem, prepared, index, advance));
  }
  return { prepared, result: finishProblem(job, problem, prepared, parts) };
}

/** Values a job on this thread. Throws an `EngineError` if it is refused. */
export function value(input: JobInput, progress?: Progress): Result {
  return valueWhole(parseJob(input), progress).result;
}

/** Up to this many assets, `integral` and `projection` take a small part of a second. */
const MOST_QUICK_ASSETS = 6;

/** Whether a job is likely to take more than a second or so: worth splitting, and worth a `fast` answer first. */
export function isLong(job: Job): boolean {
  const { market, method, accuracy, outputs } = job;
  const size = market.assets.length;
  if (outputs.includes('bounds') || outputs.includes('hedging') || method === 'regression') return true;
  if (market.variance || size > MOST_QUICK_ASSETS) return true;
  if (size === 1) return false;
  if (accuracy === 'high') return true;
  const problem = buildProblem(job);
  if (wouldTry(problem, 'projection', method)) return false;
  return hasLocalVolatility(problem.model) || !wouldTry(problem, 'integral', method);
}
