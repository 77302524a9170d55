import { parseJson } from '../../features/jobs/json.ts';
import { valueJobs, type Outcome } from '../../features/jobs/value-jobs.ts';
import { BUILT } from '../../platform/installation.ts';
import { Pool } from '../../platform/pool/pool.ts';
import { decodeUnicode } from '../../platform/tables/unicode.ts';
import { problem, refusal } from '../../platform/validation.ts';
import type { Tasks } from '../../worker.ts';
import { inputName, readInput, say, showStatus } from './io.ts';

const MAX_JOB_FILE_BYTES = 250e6;
/** More than the largest file can hold of real jobs. */
const MOST_JOBS = 2_000_000;
/** All of a long array's results would not fit in one string. */
const RESULTS_IN_A_WRITE = 1000;

async function readJson(path: string): Promise<unknown> {
  const bytes = await readInput(path, MAX_JOB_FILE_BYTES);
  return parseJson(decodeUnicode(bytes) ?? bytes.toString(), inputName(path));
}

function printList(outcomes: Outcome[]): void {
  for (let start = 0; start < outcomes.length; start += RESULTS_IN_A_WRITE) {
    const entries = outcomes.slice(start, start + RESULTS_IN_A_WRITE).map(({ printed }) => printed);
    process.stdout.write(`${start === 0 ? '[' : ','}\n  ${entries.join(',\n  ')}`);
  }
  process.stdout.write(outcomes.length === 0 ? '[]\n' : '\n]\n');
}

export async function valueCommand(path: string, workers?: number): Promise<void> {
  const input = await readJson(path);
  const isList = Array.isArray(input);
  if (isList && input.length > MOST_JOBS) {
    throw refusal([problem(inputName(path), input, `must have at most ${MOST_JOBS} jobs`)]);
  }
  const pool = new Pool<Tasks>({ workerFile: BUILT.worker, workers });
  const onProgress = (share: number): void => showStatus(`Valuing: ${Math.floor(100 * share)}%`);
  const outcomes = await valueJobs(pool, isList ? input : [input], { indent: isList ? '  ' : '', onProgress }).finally(
    () => pool.close(),
  );
  showStatus('');
  if (isList) printList(outcomes);
  else process.stdout.write(`${outcomes[0].printed}\n`);
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.refusal === undefined) continue;
    say(`${isList ? `job ${index + 1}: ` : ''}${outcome.refusal}`);
    process.exitCode = 1;
  }
}
