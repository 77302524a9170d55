/** What a feature writes to answer its calls, and what it is given to answer them with. */
import type { Database } from 'better-sqlite3';
import type { z } from 'zod';
import type { Pool, Watch } from '../pool/pool.ts';
import type { TaskTable } from '../pool/tasks.ts';
import type { Valuer } from '../pool/valuer.ts';
import type { Call, CallTable } from './api.ts';

/** `Tasks` are the worker tasks that the handlers use. */
export interface Resources<Tasks extends TaskTable = TaskTable> {
  db: Database;
  pool: Pool<Tasks>;
  valuer: Valuer<Tasks>;
}

/** How a caller follows and stops one call. */
export interface Caller<Event> {
  signal: AbortSignal;
  emit: (event: Event) => void;
}

interface Handler<Own extends Call<unknown, unknown, unknown>, Context> {
  input: z.ZodType<Own['input']>;
  run: (input: Own['input'], context: Context & Caller<Own['event']>) => Own['output'] | Promise<Own['output']>;
}

export type Handlers<Calls extends CallTable<Calls>, Context = Resources> = {
  [Name in keyof Calls]: Handler<Calls[Name], Context>;
};

/** For a call whose events are its progress. */
export function watching({ signal, emit }: Caller<{ progress: number }>): Watch {
  return { signal, onProgress: (progress) => emit({ progress }) };
}
