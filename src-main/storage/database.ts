/** Opens the database, or refuses it without writing to it. */
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf, ServiceError, systemCodeOf } from '../errors.ts';
import { migrate, pendingMigrations, readMigrations, type Migration } from './migrations.ts';

export const DATABASE_FILE = 'frontfix.db';
/** How long to wait while another process, such as the command line, writes. */
const BUSY_TIMEOUT_MS = 5000;

/** Runs one change as one transaction. It takes the write lock first, so that what it reads stays true. */
export function change<Outcome>(db: Database, work: () => Outcome): Outcome {
  return db.transaction(work).immediate();
}

function inspect(file: string, migrations: Migration[]): void {
  // A rollback journal is left by a kill during the very first start, and undoing it takes a write.
  const db = new Sqlite(file, { readonly: !existsSync(`${file}-journal`), timeout: BUSY_TIMEOUT_MS });
  try {
    const verdict = db.pragma('quick_check(1)', { simple: true });
    if (verdict !== 'ok') throw new Sqlite.SqliteError(String(verdict).replace(/\s+/g, ' '), 'SQLITE_CORRUPT');
    pendingMigrations(db, migrations);
  } finally {
    db.close();
  }
}

/** When two processes switch a new file at once, SQLite refuses one of them without waiting. */
function useWriteAheadLog(db: Database): void {
  const deadline = performance.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      db.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!systemCodeOf(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error;
    }
  }
}

function connect(file: string, migrations: Migration[]): Database {
  const db = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS });
  try {
    useWriteAheadLog(db);
    // An acknowledged change must survive a power cut.
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    migrate(db, migrations);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

export function openDatabase(folder: string, migrationsFolder: string): Database {
  const file = join(folder, DATABASE_FILE);
  const migrations = readMigrations(migrationsFolder);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (existsSync(file)) inspect(file, migrations);
    return connect(file, migrations);
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    const message = /^SQLITE_(CORRUPT|NOTADB)/.test(systemCodeOf(error))
      ? `${file} is damaged (${messageOf(error)}). It was left as it is: restore a copy, or move it away to start afresh.`
      : `${file} cannot be opened (${messageOf(error)}). Check the folder, or choose another with --data-dir.`;
    throw new ServiceError('storage', message);
  }
}
