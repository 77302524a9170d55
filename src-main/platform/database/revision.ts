/**
 * What one connection knows of the others' work. Its `session` is a temporary table, private to it and rolled back
 * with its transactions: the generation whose ids it holds, and how many of the counted changes are its own.
 */
import type { Database } from 'better-sqlite3';
import type { Revision } from './api.ts';

/** From here on the connection cannot change a workspace that another process has replaced or upgraded. */
export function startSession(db: Database, migrationCount: number): void {
  db.exec(`
    CREATE TEMP TABLE session AS SELECT generation, 0 AS own_changes FROM revision;
    CREATE TEMP TRIGGER session_changes AFTER UPDATE OF changes ON main.revision
    BEGIN
      SELECT RAISE(ABORT, 'another program has replaced the workspace; look at it again before you change it')
      FROM session WHERE generation <> new.generation;
      SELECT RAISE(ABORT, 'a newer Frontfix has upgraded the database; close this one and use that')
      WHERE (SELECT count(*) FROM migrations) > ${migrationCount};
      UPDATE session SET own_changes = own_changes + 1;
    END`);
}

/** The caller is about to read the workspace afresh, and holds no id from before. */
export function joinGeneration(db: Database): void {
  db.exec('UPDATE session SET generation = (SELECT generation FROM revision)');
}

export function startGeneration(db: Database): void {
  db.exec('UPDATE revision SET generation = generation + 1');
  joinGeneration(db);
}

export function revisionOf(db: Database): Revision {
  const select = db.prepare<[], Revision>(
    'SELECT revision.generation, changes, changes - own_changes AS outsideChanges FROM revision, session',
  );
  return select.all()[0];
}
