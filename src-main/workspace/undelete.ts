import type { Database } from 'better-sqlite3';
import type { DeletableKind } from '../api.ts';
import { restoreRun } from '../scenarios/runs.ts';
import { restoreScenario } from '../scenarios/store.ts';
import { restoreCalibration } from '../storage/calibrations.ts';
import { change } from '../storage/database.ts';
import { restorePortfolio } from '../storage/portfolios.ts';
import { restorePosition } from '../storage/positions.ts';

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
