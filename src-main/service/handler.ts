import type { Database } from 'better-sqlite3';
import type { z } from 'zod';
import type { CallName, EventOf, InputOf, OutputOf } from '../api.ts';
import type { Pool } from '../pool/pool.ts';
import type { Valuer } from '../pool/valuer.ts';
import type { Home } from '../workspace/workspace.ts';

export interface Resources extends Home {
  db: Database;
  pool: Pool;
  valuer: Valuer;
}

/** How a caller follows and stops one call. */
export interface Caller<Event> {
  signal: AbortSignal;
  emit: (event: Event) => void;
}

export interface Handler<Name extends CallName> {
  input: z.ZodType<InputOf<Name>>;
  run(input: InputOf<Name>, context: Resources & Caller<EventOf<Name>>): OutputOf<Name> | Promise<OutputOf<Name>>;
}

/** The handlers of the calls whose names start with `Group`. */
export type Handlers<Group extends string = string> = {
  [Name in Extract<CallName, `${Group}.${string}`>]: Handler<Name>;
};
