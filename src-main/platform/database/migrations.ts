/** Numbered SQL files, applied once each and in order. */
import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { ServiceError } from '../errors.ts';
import { tablesOf } from './snapshots.ts';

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

/** A sound database that this release must not use. `reason` reads on from the file's name. */
export class ForeignDatabase extends ServiceError {
  readonly reason: string;

  constructor(file: string, reason: string) {
    super(
      'storage',
      `${file} ${reason} It was left as it is. To work without it, name another folder with --data-dir.`,
    );
    this.reason = reason;
  }
}

/** Those still to apply. Throws unless the applied ones are the first of the shipped list, unchanged. */
export function pendingMigrations(db: Database, shipped: Migration[]): Migration[] {
  const refuse = (reason: string) => new ForeignDatabase(db.name, reason);
  const tables = tablesOf(db);
  if (tables.length === 0) return shipped;
  const columns = db.prepare("SELECT name FROM pragma_table_info('migrations')").pluck().all();
  if (!tables.includes('migrations') || !['name', 'checksum'].every((column) => columns.includes(column))) {
    throw refuse('is not a Frontfix database.');
  }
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

/**
 * All that are pending share one transaction with their records, with the check that no other process has just applied
 * them, and with `beforeUpgrade`, which runs unless the database is new.
 */
export function migrate(db: Database, shipped: Migration[], beforeUpgrade?: () => unknown): void {
  const applyPending = db.transaction(() => {
    const pending = pendingMigrations(db, shipped);
    if (pending.length > 0 && pending.length < shipped.length) beforeUpgrade?.();
    db.exec('CREATE TABLE IF NOT EXISTS migrations (name TEXT PRIMARY KEY, checksum TEXT NOT NULL) STRICT');
    for (const { name, sql, checksum } of pending) {
      db.exec(sql);
      db.prepare('INSERT INTO migrations (name, checksum) VALUES (?, ?)').run(name, checksum);
    }
  });
  if (pendingMigrations(db, shipped).length > 0) applyPending.immediate();
}
