/** Whole copies of a database, each in one file. */
import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database, Options } from 'better-sqlite3';
import type { WorkspaceContents } from './api.ts';
import { openSqlite } from './sqlite.ts';

export const UNFINISHED = '.partial';

/** Lends a connection of its own to a file that exists. */
export function withFile<Outcome>(file: string, options: Options, work: (db: Database) => Outcome): Outcome {
  const db = openSqlite(file, { fileMustExist: true, ...options });
  try {
    return work(db);
  } finally {
    db.close();
  }
}

/** Makes a file, or a folder's list of files, survive a power cut. Windows cannot do it for a folder. */
export function flush(path: string, kind: 'file' | 'folder'): void {
  if (kind === 'folder' && process.platform === 'win32') return;
  const descriptor = openSync(path, kind === 'file' ? 'r+' : 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Copies what is committed in `source`, even while a connection holds its write lock. `target` appears whole or not
 * at all.
 */
export function writeSnapshot(source: string, target: string): void {
  const unfinished = `${target}.${randomUUID()}${UNFINISHED}`;
  try {
    withFile(source, { readonly: true }, (db) => db.prepare('VACUUM INTO ?').run(unfinished));
    flush(unfinished, 'file');
    renameSync(unfinished, target);
    flush(dirname(target), 'folder');
  } finally {
    for (const ending of ['', '-journal']) rmSync(unfinished + ending, { force: true });
  }
}

/** In the order of their making. */
export function tablesOf(db: Database): string[] {
  const select = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY rowid";
  return db.prepare<[], string>(select).pluck().all();
}

/** Of any release's database. */
export function contentsOf(db: Database): WorkspaceContents {
  const tables = tablesOf(db);
  const count = (table: string, condition = 'TRUE'): number => {
    if (!tables.includes(table)) return 0;
    const select = `SELECT count(*) FROM ${table} WHERE deleted_at IS NULL AND ${condition}`;
    return db.prepare<[], number>(select).pluck().get() ?? 0;
  };
  return {
    portfolios: count('portfolios'),
    positions: count('positions', 'portfolio_id IN (SELECT id FROM portfolios WHERE deleted_at IS NULL)'),
    calibrations: count('calibrations'),
    scenarios: count('scenarios'),
    runs: count('runs'),
  };
}
