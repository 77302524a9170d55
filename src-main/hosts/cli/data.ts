/** The backup, workspace and deleted commands. They need no workers. */
import { existsSync, realpathSync } from 'node:fs';
import type { DeletableKind, Replacement } from '../../api.ts';
import { BUILT } from '../../platform/installation.ts';
import { listBackups, takeBackup } from '../../platform/database/backups.ts';
import { listDeleted } from '../../features/workspace/deleted.ts';
import { DamagedDatabase } from '../../platform/database/faults.ts';
import { problem, refusal } from '../../platform/validation.ts';
import { MAX_PACKED_BYTES, packWorkspace } from '../../features/workspace/file.ts';
import { undelete } from '../../features/workspace/undelete.ts';
import {
  importWorkspace,
  previewWorkspace,
  resetWorkspace,
  restoreBackup,
  type Home,
} from '../../features/workspace/workspace.ts';
import { dataFolder } from '../data-dir.ts';
import { assertWritable, writeWhole } from '../write-file.ts';
import { withDatabase } from './database.ts';
import { inputName, printJson, readInput, say } from './io.ts';
import type { AppOptions } from './serve.ts';

async function replaceCommand(options: AppOptions, replace: (home: Home) => Promise<Replacement>): Promise<void> {
  const home = { dataDir: dataFolder(options.dataDir), migrations: BUILT.migrations };
  const outcome = await withDatabase(options, (db) => replace({ ...home, db })).catch((error: unknown) => {
    if (error instanceof DamagedDatabase) return replace({ ...home, db: null });
    throw error;
  });
  printJson(outcome);
  if (outcome.damagedKeptIn) say(`The damaged database is kept in ${outcome.damagedKeptIn}.`);
  if (outcome.backupId) say(`To go back: frontfix backup restore ${outcome.backupId}`);
}

export async function createBackupCommand(options: AppOptions): Promise<void> {
  printJson(await withDatabase(options, (db) => takeBackup(db, 'manual')));
}

export function listBackupsCommand({ dataDir }: AppOptions): void {
  printJson(listBackups(dataFolder(dataDir)));
}

export function restoreCommand(id: string, options: AppOptions): Promise<void> {
  return replaceCommand(options, (home) => restoreBackup(home, id));
}

export function resetCommand(options: AppOptions): Promise<void> {
  return replaceCommand(options, resetWorkspace);
}

export async function importCommand(path: string, options: AppOptions): Promise<void> {
  const bytes = await readInput(path, MAX_PACKED_BYTES);
  await replaceCommand(options, (home) => importWorkspace(home, inputName(path), bytes));
}

export async function previewCommand(path: string): Promise<void> {
  const bytes = await readInput(path, MAX_PACKED_BYTES);
  printJson({ contents: await previewWorkspace(BUILT.migrations, inputName(path), bytes) });
}

export async function exportCommand(path: string, options: AppOptions): Promise<void> {
  await assertWritable(path);
  const bytes = await withDatabase(options, (db) => {
    assertSparesDatabase(path, db.name);
    return packWorkspace(
      db,
      MAX_PACKED_BYTES,
      'Run "frontfix backup", and use that as frontfix.db on the other machine.',
    );
  });
  await writeWhole(path, bytes);
}

function assertSparesDatabase(path: string, database: string): void {
  const real = existsSync(path) ? realpathSync(path) : undefined;
  if (!real || !['', '-wal', '-shm'].some((ending) => real === realpathSync(database) + ending)) return;
  throw refusal([problem('--out', path, 'must not be the database itself')]);
}

export async function listDeletedCommand(search: string | undefined, options: AppOptions): Promise<void> {
  printJson(await withDatabase(options, (db) => listDeleted(db, search)));
}

export async function undeleteCommand(kind: DeletableKind, ids: number[], options: AppOptions): Promise<void> {
  await withDatabase(options, (db) => undelete(db, kind, ids));
  printJson({ kind, restored: ids });
}
