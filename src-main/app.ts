/** The service: every feature's handlers in one table, over the database and the pool. */
import type { Calls } from './api.ts';
import { today } from './common/dates.ts';
import { portfolioHandlers } from './features/book/portfolios/handlers.ts';
import { positionHandlers } from './features/book/positions/handlers.ts';
import { valuationHandlers } from './features/book/valuation/handlers.ts';
import { importHandlers } from './features/imports/handlers.ts';
import { chainHandlers } from './features/market/chains/handlers.ts';
import { calibrationHandlers } from './features/market/handlers.ts';
import { reportHandlers } from './features/reports/handlers.ts';
import { comparisonHandlers } from './features/risk/comparison/handlers.ts';
import { hedgeHandlers } from './features/risk/hedges/handlers.ts';
import { scenarioHandlers } from './features/risk/scenarios/handlers.ts';
import { runHandlers } from './features/risk/scenarios/run-handlers.ts';
import { whatIfHandlers } from './features/risk/what-if/handlers.ts';
import { recoveryHandlers, workspaceHandlers } from './features/workspace/handlers.ts';
import { addSampleOnFirstStart } from './features/workspace/sample/book.ts';
import type { Home } from './features/workspace/workspace.ts';
import { openDatabase } from './platform/database/database.ts';
import { DamagedDatabase } from './platform/database/faults.ts';
import { StoredResults } from './platform/database/results.ts';
import { dispatcher, type Dispatch } from './platform/dispatcher/dispatcher.ts';
import type { Handlers, Resources } from './platform/dispatcher/handler.ts';
import { BUILT } from './platform/installation.ts';
import { Pool } from './platform/pool/pool.ts';
import { Valuer } from './platform/pool/valuer.ts';
import type { Tasks } from './worker.ts';

const HANDLERS: Handlers<Calls, Home & Resources<Tasks>> = {
  ...calibrationHandlers,
  ...chainHandlers,
  ...portfolioHandlers,
  ...positionHandlers,
  ...valuationHandlers,
  ...importHandlers,
  ...scenarioHandlers,
  ...runHandlers,
  ...hedgeHandlers,
  ...whatIfHandlers,
  ...comparisonHandlers,
  ...reportHandlers,
  ...workspaceHandlers,
};

/** Enough for a valuation and its first view to start without waiting for a thread. */
const WARM_WORKERS = 2;

export interface ServiceOptions {
  dataDir: string;
  workers?: number;
  /** For each worker. */
  heapMb?: number;
  files?: Pick<typeof BUILT, 'worker' | 'migrations'>;
}

export interface Service {
  call: Dispatch<Calls>;
  close(): Promise<void>;
}

export function openService({ dataDir, workers, heapMb, files = BUILT }: ServiceOptions): Service {
  const db = openDatabase(dataDir, files.migrations);
  addSampleOnFirstStart(db, today());
  const results = new StoredResults(db);
  const pool = new Pool<Tasks>({ workerFile: files.worker, workers, heapMb, warm: WARM_WORKERS, yielding: true });
  const valuer = new Valuer<Tasks>(pool, results);
  return {
    call: dispatcher(HANDLERS, { dataDir, migrations: files.migrations, db, pool, valuer }),
    async close() {
      await pool.close();
      results.flush();
      db.close();
    },
  };
}

function tryOpening(options: ServiceOptions): Service | DamagedDatabase {
  try {
    return openService(options);
  } catch (error) {
    if (error instanceof DamagedDatabase) return error;
    throw error;
  }
}

/** A service for a window, which opens on a damaged database too and then offers the ways to get going again. */
export function openRecoverableService(options: ServiceOptions): Service {
  const home = { dataDir: options.dataDir, migrations: (options.files ?? BUILT).migrations, db: null };
  const recover = dispatcher(recoveryHandlers, home) as Dispatch<Calls>;
  let opened = tryOpening(options);
  return {
    async call(name, input, caller) {
      // The last call, or another process, may have mended it.
      if (opened instanceof DamagedDatabase) opened = tryOpening(options);
      if (!(opened instanceof DamagedDatabase)) return opened.call(name, input, caller);
      if (!Object.hasOwn(recoveryHandlers, name)) throw opened;
      return recover(name, input, caller);
    },
    async close() {
      if (!(opened instanceof DamagedDatabase)) await opened.close();
    },
  };
}
