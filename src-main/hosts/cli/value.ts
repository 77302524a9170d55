import { parseJob } from '../../../src-engine/index.ts';
import type { ServiceFailure, TimedResult } from '../../api.ts';
import { messageOf, ServiceError, toFailure } from '../../errors.ts';
import { BUILT } from '../../installation.ts';
import { eachLimited } from '../../pool/each.ts';
import { Pool } from '../../pool/pool.ts';
import { Valuer } from '../../pool/valuer.ts';
import { decodeUnicode } from '../../tables/unicode.ts';
import { inputName, printJson, readInput, say, showStatus } from './io.ts';

const MAX_JOB_FILE_BYTES = 250e6;

type Outcome = TimedResult | { error: Omit<ServiceFailure, 'problems'> };

async function readJson(path: string): Promise<unknown> {
  const bytes = await readInput(path, MAX_JOB_FILE_BYTES);
  try {
    return JSON.parse(decodeUnicode(bytes) ?? bytes.toString());
  } catch (error) {
    throw new ServiceError('bad-file', `${inputName(path)} is not JSON: ${messageOf(error)}`);
  }
}

async function valueAll(jobs: unknown[], workers?: number): Promise<Outcome[]> {
  const pool = new Pool({ workerFile: BUILT.worker, workers });
  const valuer = new Valuer(pool);
  const outcomes: Outcome[] = [];
  let done = 0;
  await eachLimited(jobs, valuer.width, async (input, index) => {
    let own = 0;
    const onProgress = (share: number): void => {
      done += share - own;
      own = share;
      showStatus(`Valuing: ${Math.floor((100 * done) / jobs.length)}%`);
    };
    try {
      // In a single lane, no more than `workers` tasks ever run at once.
      outcomes[index] = await valuer.value(parseJob(input), { lane: 'long', onProgress });
    } catch (error) {
      const { code, message } = toFailure(error);
      outcomes[index] = { error: { code, message } };
    }
    onProgress(1);
  });
  showStatus('');
  await pool.close();
  return outcomes;
}

export async function valueCommand(path: string, workers?: number): Promise<void> {
  const input = await readJson(path);
  const isList = Array.isArray(input);
  const outcomes = await valueAll(isList ? input : [input], workers);
  printJson(isList ? outcomes : outcomes[0]);
  for (const [index, outcome] of outcomes.entries()) {
    if (!('error' in outcome)) continue;
    say(`${isList ? `job ${index + 1}: ` : ''}${outcome.error.message}`);
    process.exitCode = 1;
  }
}
