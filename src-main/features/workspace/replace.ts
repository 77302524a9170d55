/** Puts a staged database in the workspace's place, and keeps what was there. */
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { BackupReason } from '../../platform/database/api.ts';
import { stampOf, takeBackup } from '../../platform/database/backups.ts';
import { change, DATABASE_FILE } from '../../platform/database/database.ts';
import { isMachineFault, storageFault } from '../../platform/database/faults.ts';
import { startGeneration } from '../../platform/database/revision.ts';
import { flush, tablesOf, withFile, writeSnapshot } from '../../platform/database/snapshots.ts';
import { ServiceError, systemCodeOf } from '../../platform/errors.ts';

/** They belong to the file rather than to the workspace. Results are found by their job, so they stay true. */
const NOT_REPLACED = ['migrations', 'revision', 'results'];
const SIDE_FILES = ['-wal', '-shm', '-journal'];

function copyTables(db: Database): void {
  const tables = tablesOf(db).filter((table) => !NOT_REPLACED.includes(table));
  db.pragma('defer_foreign_keys = ON');
  // Runs hold on to their calibrations, so they go first.
  for (const table of ['runs', ...tables.toReversed()]) db.exec(`DELETE FROM main.${table}`);
  for (const table of tables) db.exec(`INSERT INTO main.${table} SELECT * FROM staged.${table} ORDER BY rowid`);
}

/**
 * Row by row in one transaction, so that other processes keep their connections and see the old workspace or the new.
 * The backup is taken under the same write lock: no change can fall between the two. Returns the backup's id.
 */
export function replaceRows(db: Database, staged: string, reason: BackupReason): string {
  db.prepare('ATTACH ? AS staged').run(staged);
  try {
    return change(db, () => {
      const { id } = takeBackup(db, reason);
      startGeneration(db);
      copyTables(db);
      return id;
    });
  } catch (error) {
    throw isMachineFault(error) ? storageFault(`${db.name} cannot be written`, error) : error;
  } finally {
    db.exec('DETACH staged');
  }
}

/** Every connection holds a shared lock for as long as it is open, and so stands in the way of an exclusive one. */
function isInUse(file: string): boolean {
  try {
    withFile(file, { timeout: 0 }, (db) => db.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK'));
    return false;
  } catch (error) {
    return systemCodeOf(error).startsWith('SQLITE_BUSY');
  }
}

function keepCopy(file: string, folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const ending of ['', ...SIDE_FILES].filter((each) => existsSync(file + each))) {
    const copy = join(folder, DATABASE_FILE + ending);
    copyFileSync(file + ending, copy);
    flush(copy, 'file');
  }
  flush(folder, 'folder');
}

/** A damaged file cannot take part in a transaction, so it is replaced whole. Returns the folder that keeps it. */
export function replaceDamagedFile(dataDir: string, staged: string): string {
  const file = join(dataDir, DATABASE_FILE);
  const kept = join(dataDir, 'damaged', stampOf(new Date().toISOString()));
  const next = join(kept, 'replacement.db');
  try {
    // The copy comes first, because even testing the lock may write to the file.
    keepCopy(file, kept);
    writeSnapshot(staged, next);
  } catch (error) {
    rmSync(kept, { recursive: true, force: true });
    throw storageFault(`The damaged database cannot be kept in ${kept}`, error);
  }
  if (isInUse(file)) {
    rmSync(kept, { recursive: true });
    throw new ServiceError('storage', `Another program has ${file} open. Close every Frontfix, and try again.`);
  }
  for (const ending of SIDE_FILES) rmSync(file + ending, { force: true });
  renameSync(next, file);
  flush(dataDir, 'folder');
  return kept;
}
