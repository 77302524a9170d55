/** The snapshots in the folder `backups` beside the database. A backup's id is its file's name: when, and why. */
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { MS_PER_DAY } from '../../common/dates.ts';
import { ServiceError } from '../errors.ts';
import type { Backup, BackupReason } from './api.ts';
import { isDamage, storageFault } from './faults.ts';
import { contentsOf, tablesOf, UNFINISHED, withFile, writeSnapshot } from './snapshots.ts';

const FILE_NAME =
  /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)-(manual|daily|before-(?:upgrade|restore|import|reset))\.db$/;
/** Only daily backups are ever removed. */
const DAILY_KEPT = 14;

type Heading = Pick<Backup, 'id' | 'createdAt' | 'reason'>;

const folderIn = (dataDir: string): string => join(dataDir, 'backups');
const fileOf = (dataDir: string, id: string): string => join(folderIn(dataDir), `${id}.db`);
const namesIn = (dataDir: string): string[] => (existsSync(folderIn(dataDir)) ? readdirSync(folderIn(dataDir)) : []);

/** An instant as every file system takes it in a name. */
export const stampOf = (instant: string): string => instant.replaceAll(':', '-');

/** Newest first. */
function headings(dataDir: string): Heading[] {
  const names = namesIn(dataDir).sort().reverse();
  return names.flatMap((name) => {
    const [, hour, minute, second, reason] = FILE_NAME.exec(name) ?? [];
    const createdAt = `${hour}:${minute}:${second}`;
    if (Number.isNaN(Date.parse(createdAt))) return [];
    return { id: name.slice(0, -'.db'.length), createdAt, reason: reason as BackupReason };
  });
}

function readIfSound<Outcome>(file: string, read: (db: Database) => Outcome): Outcome | null {
  try {
    return withFile(file, { readonly: true }, read);
  } catch (error) {
    // That SQLite cannot be loaded says nothing of the file.
    if (error instanceof ServiceError) throw error;
    return null;
  }
}

function described(dataDir: string, heading: Heading): Backup {
  const file = fileOf(dataDir, heading.id);
  const bytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  return { ...heading, bytes, contents: readIfSound(file, (db) => (tablesOf(db).length > 0 ? contentsOf(db) : null)) };
}

export const hasBackups = (dataDir: string): boolean => headings(dataDir).length > 0;

export function listBackups(dataDir: string): Backup[] {
  return headings(dataDir).map((heading) => described(dataDir, heading));
}

/** The id is looked up among the backups, so it can name no other file. */
export function backupFile(dataDir: string, id: string): string {
  if (headings(dataDir).some((heading) => heading.id === id)) return fileOf(dataDir, id);
  throw new ServiceError('not-found', `There is no backup ${JSON.stringify(id)}: choose one from the list of backups.`);
}

/** What a killed process left half written. A younger file may be another process's work in hand. */
function removeUnfinished(dataDir: string): void {
  for (const name of namesIn(dataDir).filter((each) => each.includes(UNFINISHED))) {
    const file = join(folderIn(dataDir), name);
    const written = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - written > MS_PER_DAY) rmSync(file, { force: true });
  }
}

/** Inside a transaction, it keeps the database as it was before that transaction. */
export function takeBackup(db: Database, reason: BackupReason): Backup {
  const dataDir = dirname(db.name);
  const createdAt = new Date().toISOString();
  const id = `${stampOf(createdAt)}-${reason}`;
  try {
    mkdirSync(folderIn(dataDir), { recursive: true, mode: 0o700 });
    removeUnfinished(dataDir);
    writeSnapshot(db.name, fileOf(dataDir, id));
  } catch (error) {
    throw isDamage(error) ? error : storageFault(`A backup cannot be written to ${folderIn(dataDir)}`, error);
  }
  return described(dataDir, { id, createdAt, reason });
}

const revisionText = (db: Database): string => JSON.stringify(db.prepare('SELECT * FROM revision').get());

/** An idle workspace gets no new backup, which would push out an older one that differs. */
export function takeDailyBackup(db: Database): Backup | null {
  const dataDir = dirname(db.name);
  const newest = headings(dataDir).find(({ createdAt }) => Date.parse(createdAt) <= Date.now());
  if (newest && Date.now() - Date.parse(newest.createdAt) < MS_PER_DAY) return null;
  if (newest && readIfSound(fileOf(dataDir, newest.id), revisionText) === revisionText(db)) return null;
  const backup = takeBackup(db, 'daily');
  const older = headings(dataDir).filter(({ id, reason }) => reason === 'daily' && id !== backup.id);
  for (const { id } of older.slice(DAILY_KEPT - 1)) rmSync(fileOf(dataDir, id), { force: true });
  return backup;
}
