/** The `value` command's work on one job, in a worker. Checking and printing a quick job cost as much as valuing it. */
import { isLong, parseJob, valueWhole, type Job, type Progress } from '../../../src-engine/index.ts';
import { isSlow } from '../../pool/slow.ts';
import { jsonText } from './io.ts';

export interface WrittenJob {
  /** Not yet checked. */
  input: unknown;
  /** Whether there are enough other jobs to keep every worker busy. */
  amongMany: boolean;
  margin: string;
}

export const COMMAND_TASKS = {
  /** The result as it is printed; or the checked job, if it is better spread over the workers. */
  valueWritten({ input, amongMany, margin }: WrittenJob, progress: Progress): string | Job {
    const job = parseJob(input);
    if (amongMany ? isSlow(job) : isLong(job)) return job;
    const start = performance.now();
    const { result } = valueWhole(job, progress);
    return jsonText({ ...result, elapsedMs: performance.now() - start }, margin);
  },
};
