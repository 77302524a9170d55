import type { Database } from 'better-sqlite3';
import type { DeletableKind } from '../../platform/database/api.ts';
import { change } from '../../platform/database/database.ts';
import { restorePortfolio } from '../book/portfolios/storage.ts';
import { restorePosition } from '../book/positions/storage.ts';
import { restoreCalibration } from '../market/calibrations/storage.ts';
import { restoreRun } from '../risk/scenarios/run-storage.ts';
import { restoreScenario } from '../risk/scenarios/storage.ts';

const RESTORERS: Record<DeletableKind, (db: Database, id: number) => unknown> = {
  portfolio: restorePortfolio,
  position: restorePosition,
  calibration: restoreCalibration,
  scenario: restoreScenario,
  run: restoreRun,
};

/** All of them, or none. */
export function undelete(db: Database, kind: DeletableKind, ids: number[]): void {
  change(db, () => {
    for (const id of ids) RESTORERS[kind](db, id);
  });
}
