/** Numbered SQL files, applied once each and in order. */
import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { ServiceError } from '../errors.ts';

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

export function readMigrations(folder: string): Migration[] {
  const names = readdirSync(folder).filter((name) => name.endsWith('.sql'));
  return names.sort().map((name) => {
    // Git may check the file out with either line ending.
    const sql = readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');
    return { name, sql, checksum: hash('sha256', sql) };
  });
}

/** Those still to apply. Throws unless the applied ones are the first of the shipped list, unchanged. */
export function pendingMigrations(db: Database, shipped: Migration[]): Migration[] {
  const refuse = (reason: string) => new ServiceError('storage', `${db.name} ${reason} It was left as it is.`);
  const tables = db.prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  if (tables.length === 0) return shipped;
  if (!tables.includes('migrations')) throw refuse('is not a Frontfix database.');
  const applied = db.prepare<[], Omit<Migration, 'sql'>>('SELECT name, checksum FROM migrations ORDER BY name').all();
  for (const [index, { name, checksum }] of applied.entries()) {
    const ours = shipped.at(index);
    if (!ours) throw refuse(`was written by a newer Frontfix (it has the migration ${name}): update to open it.`);
    if (ours.name !== name || ours.checksum !== checksum) {
      throw refuse(`has a migration, ${name}, that differs from this release's ${ours.name}.`);
    }
  }
  return shipped.slice(applied.length);
}

/** Each migration shares a transaction with its record, and with the check that no other process has just applied it. */
export function migrate(db: Database, shipped: Migration[]): void {
  const applyNext = db.transaction(() => {
    const next = pendingMigrations(db, shipped).at(0);
    if (!next) return;
    db.exec('CREATE TABLE IF NOT EXISTS migrations (name TEXT PRIMARY KEY, checksum TEXT NOT NULL) STRICT');
    db.exec(next.sql);
    db.prepare('INSERT INTO migrations (name, checksum) VALUES (?, ?)').run(next.name, next.checksum);
  });
  while (pendingMigrations(db, shipped).length > 0) applyNext.immediate();
}
