/** The `value` command's work on one job, in a worker. Checking and printing a quick job cost as much as valuing it. */
import { isLong, parseJob, valueWhole, type Job, type Progress } from '../../../src-engine/index.ts';
import { jsonText } from './json.ts';

export interface WrittenJob {
  /** Not yet checked. */
  input: unknown;
  indent: string;
}

export const JOB_TASKS = {
  /** The result as it is printed; or the checked job, if it is better spread over the workers. */
  valueWritten({ input, indent }: WrittenJob, progress: Progress): string | Job {
    const job = parseJob(input);
    if (isLong(job)) return job;
    const start = performance.now();
    const { result } = valueWhole(job, progress);
    return jsonText({ ...result, elapsedMs: performance.now() - start }, indent);
  },
};

export type JobTasks = typeof JOB_TASKS;
