/** Makes a working copy of another database fit to replace the workspace: sound, ours, and of this release's schema. */
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { WorkspaceContents } from '../../platform/database/api.ts';
import { assertSound } from '../../platform/database/database.ts';
import { isMachineFault } from '../../platform/database/faults.ts';
import { ForeignDatabase, migrate, pendingMigrations, type Migration } from '../../platform/database/migrations.ts';
import { contentsOf, withFile } from '../../platform/database/snapshots.ts';
import { openSqlite } from '../../platform/database/sqlite.ts';
import { ServiceError } from '../../platform/errors.ts';
import { badFile } from '../../platform/tables/options.ts';
import { CUT_OR_DAMAGED } from './file.ts';

function schemaOf(db: Database): unknown[] {
  return db.prepare("SELECT type, name, sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*' ORDER BY name").all();
}

/** A table, view or trigger of anyone else's making is never run or copied. */
function hasSchemaOf(db: Database, applied: Migration[]): boolean {
  const model = openSqlite(':memory:');
  try {
    migrate(model, applied);
    return isDeepStrictEqual(schemaOf(db), schemaOf(model));
  } finally {
    model.close();
  }
}

function upgrade(db: Database, name: string, shipped: Migration[]): void {
  const applied = shipped.slice(0, shipped.length - pendingMigrations(db, shipped).length);
  if (applied.length === 0) throw badFile(name, 'is not a Frontfix database.');
  if (!hasSchemaOf(db, applied)) throw badFile(name, 'has tables that another program has altered: export it again.');
  assertSound(db);
  if (db.prepare('PRAGMA foreign_key_check').get()) throw badFile(name, CUT_OR_DAMAGED);
  db.pragma('journal_mode = DELETE');
  migrate(db, shipped);
}

/** `name` is the original's, for messages. `check` may refuse what the copy holds. */
export function stage(
  file: string,
  name: string,
  shipped: Migration[],
  check?: (db: Database) => void,
): WorkspaceContents {
  try {
    return withFile(file, {}, (db) => {
      upgrade(db, name, shipped);
      check?.(db);
      return contentsOf(db);
    });
  } catch (error) {
    if (error instanceof ForeignDatabase) throw badFile(name, error.reason);
    throw error instanceof ServiceError || isMachineFault(error) ? error : badFile(name, CUT_OR_DAMAGED);
  }
}
