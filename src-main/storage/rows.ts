/** What the tables of portfolios, positions and calibrations have in common. */
import type { Database } from 'better-sqlite3';
import { ServiceError } from '../errors.ts';

export type Kind = 'portfolio' | 'position' | 'calibration' | 'scenario' | 'run';

export function found<Row>(row: Row | undefined, kind: Kind, id: number): Row {
  if (row === undefined) throw new ServiceError('not-found', `There is no ${kind} ${id}: it may have been deleted.`);
  return row;
}

export function setDeleted(db: Database, kind: Kind, id: number, deleted: boolean): void {
  const update = db.prepare(`UPDATE ${kind}s SET deleted_at = ? WHERE id = ? RETURNING id`);
  found(update.get(deleted ? new Date().toISOString() : null, id), kind, id);
}
