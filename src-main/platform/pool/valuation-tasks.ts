/** The engine's steps, in a worker. */
import { Deserializer, Serializer } from 'node:v8';
import {
  finish,
  prepare,
  runPart,
  valueWhole,
  view,
  type Job,
  type Prepared,
  type Progress,
  type ViewRequest,
} from '../../../src-engine/index.ts';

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

export const VALUATION_TASKS = {
  valueWhole({ job, withSolve }: { job: Job; withSolve: boolean }, progress: Progress) {
    const { prepared, result } = valueWhole(job, progress);
    return { solve: withSolve ? pack(prepared) : null, result };
  },
  prepare: ({ job }: { job: Job }, progress: Progress) => pack(prepare(job, progress)),
  runPart: ({ job, solve, index }: Solved & { index: number }, progress: Progress) =>
    runPart(job, unpack(solve), index, progress),
  finish: ({ job, solve, parts }: Solved & { parts: unknown[] }) => finish(job, unpack(solve), parts),
  view: ({ job, solve, request }: Solved & { request: ViewRequest }) => view(job, unpack(solve), request),
};

export type ValuationTasks = typeof VALUATION_TASKS;
