import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { temporaryFolder } from '../../support/app.ts';

const RELEASES_FOLDER = join(import.meta.dirname, 'releases');
export const RELEASES = readdirSync(RELEASES_FOLDER).filter((name) => name.includes('-schema-'));
export const FIRST_RELEASE = '0.1.0-schema-4';

const unpacked = (release, name) => gunzipSync(readFileSync(join(RELEASES_FOLDER, release, name)));
export const databaseOf = (release = FIRST_RELEASE) => unpacked(release, 'frontfix.db.gz');
export const contentsOf = (release = FIRST_RELEASE) => JSON.parse(unpacked(release, 'contents.json.gz'));
export const fileIn = (dataDir) => join(dataDir, 'frontfix.db');

export function folderWith(bytes = databaseOf()) {
  const dataDir = temporaryFolder();
  writeFileSync(fileIn(dataDir), bytes);
  return dataDir;
}

/** Every row of every table, read without the app. */
export function rowsOf(file) {
  const db = new Sqlite(file, { fileMustExist: true });
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  const rows = tables.map((table) => [table, db.prepare(`SELECT * FROM ${table} ORDER BY rowid`).all()]);
  db.close();
  return Object.fromEntries(rows);
}
