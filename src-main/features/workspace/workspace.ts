/** The three ways to replace a workspace: from a backup, from a file, and with the sample book. */
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Database } from 'better-sqlite3';
import { today } from '../../common/dates.ts';
import type { BackupReason, WorkspaceContents } from '../../platform/database/api.ts';
import { backupFile } from '../../platform/database/backups.ts';
import { migrate, readMigrations, type Migration } from '../../platform/database/migrations.ts';
import { contentsOf } from '../../platform/database/snapshots.ts';
import { openSqlite } from '../../platform/database/sqlite.ts';
import type { Replacement } from './api.ts';
import { unpackWorkspace, withScratchFile } from './file.ts';
import { assertAcceptable } from './records.ts';
import { replaceDamagedFile, replaceRows } from './replace.ts';
import { addSampleOnFirstStart } from './sample/book.ts';
import { stage } from './staging.ts';

export interface Home {
  dataDir: string;
  /** The folder of the shipped migrations. */
  migrations: string;
  /** Null while the database is damaged. */
  db: Database | null;
}

/** Writes a database of this release's schema to `file`. */
type Source = (file: string, shipped: Migration[]) => WorkspaceContents | Promise<WorkspaceContents>;

function replace({ dataDir, migrations, db }: Home, reason: BackupReason, source: Source): Promise<Replacement> {
  return withScratchFile(async (file) => {
    const contents = await source(file, readMigrations(migrations));
    if (!db) return { contents, backupId: null, damagedKeptIn: replaceDamagedFile(dataDir, file) };
    return { contents, backupId: replaceRows(db, file, reason), damagedKeptIn: null };
  });
}

const fromBytes =
  (name: string, bytes: Buffer): Source =>
  async (file, shipped) => {
    await unpackWorkspace(name, bytes, file);
    return stage(file, name, shipped, (db) => assertAcceptable(db, name));
  };

export function previewWorkspace(migrations: string, name: string, bytes: Buffer): Promise<WorkspaceContents> {
  return withScratchFile((file) => fromBytes(name, bytes)(file, readMigrations(migrations)));
}

export function importWorkspace(home: Home, name: string, bytes: Buffer): Promise<Replacement> {
  return replace(home, 'before-import', fromBytes(name, bytes));
}

export function restoreBackup(home: Home, id: string): Promise<Replacement> {
  return replace(home, 'before-restore', async (file, shipped) => {
    // As a stream, so that the working copy does not take on a read-only backup's permissions.
    await pipeline(createReadStream(backupFile(home.dataDir, id)), createWriteStream(file));
    return stage(file, `The backup ${id}`, shipped);
  });
}

export function resetWorkspace(home: Home): Promise<Replacement> {
  return replace(home, 'before-reset', (file, shipped) => {
    const db = openSqlite(file);
    try {
      migrate(db, shipped);
      addSampleOnFirstStart(db, today());
      return contentsOf(db);
    } finally {
      db.close();
    }
  });
}
