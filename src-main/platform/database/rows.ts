/** What the tables of things that can be deleted have in common. */
import type { Database } from 'better-sqlite3';
import { ServiceError } from '../errors.ts';
import type { DeletableKind } from './api.ts';
import { change } from './database.ts';

export function found<Row>(row: Row | undefined, kind: DeletableKind, id: number): Row {
  if (row === undefined) throw new ServiceError('not-found', `There is no ${kind} ${id}: it may have been deleted.`);
  return row;
}

export function setDeleted(db: Database, kind: DeletableKind, id: number, deleted: boolean): void {
  const update = db.prepare(`UPDATE ${kind}s SET deleted_at = ? WHERE id = ? RETURNING id`);
  // In a transaction of its own: left to commit by itself, a statement that returns rows hides a failure to write.
  change(db, () => found(update.get(deleted ? new Date().toISOString() : null, id), kind, id));
}
