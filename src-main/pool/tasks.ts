/** What a worker can be asked to do. Each task takes plain data and a progress callback, and returns plain data. */
import { Deserializer, Serializer } from 'node:v8';
import { finish, prepare, runPart, valueWhole, view } from '../../src-engine/index.ts';
import type { Job, Prepared, Progress, ViewRequest } from '../../src-engine/index.ts';
import { MARKET_TASKS } from '../market/tasks.ts';
import { CHAIN_TASKS } from '../chains/tasks.ts';
import { COMMAND_TASKS } from '../hosts/cli/tasks.ts';
import { IMPORT_TASKS } from '../imports/tasks.ts';
import { SCENARIO_TASKS } from '../scenarios/tasks.ts';
import { REPORT_TASKS } from '../reports/tasks.ts';
import { WHAT_IF_TASKS } from '../what-if/tasks.ts';

/** A solve as bytes, which the main thread can keep, measure and pass on without decoding. */
export interface Solve {
  bytes: Uint8Array;
  partCount: number;
}

function pack(prepared: Prepared): Solve {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(prepared);
  return { bytes: serializer.releaseBuffer(), partCount: prepared.partCount };
}

function unpack({ bytes }: Solve): Prepared {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue() as Prepared;
}

interface Solved {
  job: Job;
  solve: Solve;
}

export const TASKS = {
  valueWhole({ job, withSolve }: { job: Job; withSolve: boolean }, progress: Progress) {
    const { prepared, result } = valueWhole(job, progress);
    return { solve: withSolve ? pack(prepared) : null, result };
  },
  prepare: ({ job }: { job: Job }, progress: Progress) => pack(prepare(job, progress)),
  runPart: ({ job, solve, index }: Solved & { index: number }, progress: Progress) =>
    runPart(job, unpack(solve), index, progress),
  finish: ({ job, solve, parts }: Solved & { parts: unknown[] }) => finish(job, unpack(solve), parts),
  view: ({ job, solve, request }: Solved & { request: ViewRequest }) => view(job, unpack(solve), request),
  ...MARKET_TASKS,
  ...CHAIN_TASKS,
  ...COMMAND_TASKS,
  ...IMPORT_TASKS,
  ...SCENARIO_TASKS,
  ...REPORT_TASKS,
  ...WHAT_IF_TASKS,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
