/** Values the jobs of a file on the pool: the quick ones in batches, and then the slow ones in parts. */
import { EngineError, quote, type Job, type Progress } from '../../../src-engine/index.ts';
import { toFailure } from '../../platform/errors.ts';
import { Batcher } from '../../platform/pool/batcher.ts';
import { eachLimited, Tally } from '../../platform/pool/each.ts';
import type { Pool } from '../../platform/pool/pool.ts';
import type { ValuationTasks } from '../../platform/pool/valuation-tasks.ts';
import { Valuer } from '../../platform/pool/valuer.ts';
import { isDeeperThan, jsonText } from './json.ts';
import type { JobTasks } from './tasks.ts';

export interface Outcome {
  /** The result or the error, as JSON. */
  printed: string;
  refusal?: string;
}

export interface ValueJobsOptions {
  /** Starts each line of a result but its first. */
  indent: string;
  onProgress?: Progress;
}

interface Entry extends Outcome {
  input: unknown;
  size: number;
}

/** The number of assets, as far as a job that has not been checked tells. */
function sizeOf(input: unknown): number {
  const assets = (input as { market?: { assets?: unknown } } | null)?.market?.assets;
  return Array.isArray(assets) ? assets.length : 0;
}

/** A job has at most 7 levels. Passing one of many thousands to a worker would overflow the stack. */
const MOST_LEVELS = 100;

function checkDepth(input: unknown): void {
  if (!isDeeperThan(input, MOST_LEVELS)) return;
  const [field] = Object.entries(input as object).find(([, own]) => isDeeperThan(own, MOST_LEVELS - 1)) ?? [];
  const subject = Array.isArray(input) ? 'the job' : `the job's field ${quote(field)}`;
  throw new EngineError(
    'invalid-job',
    `${subject} is nested too deeply: a job may have at most ${MOST_LEVELS} levels of lists and objects`,
  );
}

export async function valueJobs(
  pool: Pool<JobTasks & ValuationTasks>,
  inputs: unknown[],
  options: ValueJobsOptions,
): Promise<Outcome[]> {
  const { indent, onProgress } = options;
  const entries = inputs.map((input): Entry => ({ input, size: sizeOf(input), printed: '' }));
  const [batcher, valuer] = [new Batcher(pool, 'valueWritten'), new Valuer(pool)];
  const refuse = (entry: Entry, error: unknown): void => {
    const { code, message } = toFailure(error);
    Object.assign(entry, { printed: jsonText({ error: { code, message } }, indent), refusal: message });
  };
  const slow: { entry: Entry; job: Job }[] = [];
  await Tally.of(entries.length, onProgress, async (tally) => {
    const largestFirst = entries.toSorted((a, b) => b.size - a.size);
    await eachLimited(largestFirst, valuer.bulkWidth, async (entry) => {
      const own = tally.part();
      try {
        checkDepth(entry.input);
        const { output } = await batcher.run({ input: entry.input, indent }, { onProgress: own });
        if (typeof output !== 'string') return void slow.push({ entry, job: output });
        entry.printed = output;
      } catch (error) {
        refuse(entry, error);
      }
      own(1);
    });
    await eachLimited(slow, valuer.width, async ({ entry, job }) => {
      const own = tally.part();
      try {
        entry.printed = jsonText(await valuer.value(job, { onProgress: own }), indent);
      } catch (error) {
        refuse(entry, error);
      }
      own(1);
    });
  });
  return entries;
}
