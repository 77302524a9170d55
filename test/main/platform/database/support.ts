import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { BUILD, runFrontfix, temporaryFolder } from '../../../support/app.ts';

export const MIGRATIONS = join(BUILD, 'main/migrations');
const RELEASES_FOLDER = join(import.meta.dirname, 'releases');
export const RELEASES = readdirSync(RELEASES_FOLDER).filter((name) => name.includes('-schema-'));
const FIRST_RELEASE = '0.1.0-schema-4';

const unpacked = (release, name) => gunzipSync(readFileSync(join(RELEASES_FOLDER, release, name)));
export const databaseOf = (release = FIRST_RELEASE) => unpacked(release, 'frontfix.db.gz');
export const contentsOf = (release = FIRST_RELEASE) => JSON.parse(unpacked(release, 'contents.json.gz'));
export const fileIn = (dataDir) => join(dataDir, 'frontfix.db');

export function folderWith(bytes = databaseOf()) {
  const dataDir = temporaryFolder();
  writeFileSync(fileIn(dataDir), bytes);
  return dataDir;
}

export function copyOf(folder) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** A later release's migrations. */
export function shippedPlus(name, sql) {
  const folder = copyOf(MIGRATIONS);
  writeFileSync(join(folder, name), sql);
  return folder;
}

/** Long enough to be interrupted, and harmful if it is left half done or done twice. */
export const SLOW_MIGRATION = `
  UPDATE positions SET account = 'moving ' || coalesce(account, '');
  CREATE TABLE notes (total INTEGER);
  WITH RECURSIVE counter (n) AS (VALUES (1) UNION ALL SELECT n + 1 FROM counter WHERE n < 30000)
  INSERT INTO notes SELECT count(*) FROM counter;
  UPDATE positions SET account = nullif(substr(account, 8), '');`;

/** Every row of every table, read without the app. */
export function rowsOf(file) {
  const db = new Sqlite(file, { fileMustExist: true });
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  const rows = tables.map((table) => [table, db.prepare(`SELECT * FROM ${table} ORDER BY rowid`).all()]);
  db.close();
  return Object.fromEntries(rows);
}

/** The rows that are the user's, and that move with a workspace. */
export function workspaceRows(file) {
  const { results, revision, migrations, sqlite_sequence, ...rows } = rowsOf(file);
  return rows;
}

/** The paths of the finished backups, oldest first. */
export function backupsOf(dataDir) {
  const folder = join(dataDir, 'backups');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.db')) : [];
  return names.sort().map((name) => join(folder, name));
}

export const attempt = (dataDir, ...args) => runFrontfix([...args, '--data-dir', dataDir]);

/** A command that must succeed, and what it prints. */
export async function frontfix(dataDir, ...args) {
  const { status, stdout, stderr } = await attempt(dataDir, ...args);
  if (status !== 0) throw new Error(`frontfix ${args.join(' ')} ended with status ${status}: ${stderr}`);
  return stdout && JSON.parse(stdout);
}
