/** Opens the database, or refuses it without writing to it. */
import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf, systemCodeOf } from '../errors.ts';
import { hasBackups, takeBackup } from './backups.ts';
import { DamagedDatabase, isDamage, storageFault } from './faults.ts';
import { migrate, pendingMigrations, readMigrations, type Migration } from './migrations.ts';
import { startSession } from './revision.ts';
import { withFile } from './snapshots.ts';
import { openSqlite } from './sqlite.ts';

export const DATABASE_FILE = 'frontfix.db';
/** How long to wait while another process, such as the command line, writes. */
const BUSY_TIMEOUT_MS = 5000;
/** On opening, the other process may be backing up and upgrading a large database. */
const OPENING_TIMEOUT_MS = 60_000;

/** Runs one change as one transaction. It takes the write lock first, so that what it reads stays true. */
export function change<Outcome>(db: Database, work: () => Outcome): Outcome {
  return db.transaction(work).immediate();
}

export function assertSound(db: Database): void {
  const verdict = db.pragma('integrity_check(1)', { simple: true });
  if (verdict !== 'ok') throw new Sqlite.SqliteError(String(verdict).split('\n').slice(-1)[0], 'SQLITE_CORRUPT');
}

const sizeOf = (file: string): number | undefined => statSync(file, { throwIfNoEntry: false })?.size;

/** SQLite would take a database that has lost all its bytes, or all but one, for a new one, and discard its log. */
function assertNotEmptied(file: string): void {
  // The log comes first: a process that is creating the database writes the file before the log.
  const hasLog = Boolean(sizeOf(`${file}-wal`));
  const size = sizeOf(file);
  if (size === undefined && hasLog) throw new DamagedDatabase(file, 'only its log is there');
  if (size !== undefined && size <= 1 && (hasLog || hasBackups(dirname(file))))
    throw new DamagedDatabase(file, 'it is empty');
}

function inspect(file: string, migrations: Migration[]): void {
  // Closing a writable connection folds a log into the file, and closing a read-only one leaves an empty log behind.
  // A rollback journal is left by a kill during the very first start, and undoing it takes a write.
  const readonly = existsSync(`${file}-wal`) && !existsSync(`${file}-journal`);
  accessSync(file, constants.R_OK | constants.W_OK);
  withFile(file, { readonly, timeout: OPENING_TIMEOUT_MS }, (db) => {
    pendingMigrations(db, migrations);
    assertSound(db);
  });
}

/** When two processes switch a new file at once, SQLite refuses one of them without waiting. */
function useWriteAheadLog(db: Database): void {
  const deadline = performance.now() + OPENING_TIMEOUT_MS;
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
  const db = openSqlite(file, { timeout: OPENING_TIMEOUT_MS });
  try {
    useWriteAheadLog(db);
    // An acknowledged change must survive a power cut.
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    // So that reading needs no room on the disk.
    db.pragma('temp_store = MEMORY');
    migrate(db, migrations, () => takeBackup(db, 'before-upgrade'));
    db.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    startSession(db, migrations.length);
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
    accessSync(folder, constants.W_OK);
    assertNotEmptied(file);
    if (existsSync(file)) inspect(file, migrations);
    return connect(file, migrations);
  } catch (error) {
    throw isDamage(error)
      ? new DamagedDatabase(file, messageOf(error))
      : storageFault(`${file} cannot be opened`, error);
  }
}
