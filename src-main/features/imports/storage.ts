/** The record of each import: what it brought and what it replaced, so that it can be undone. */
import type { Database } from 'better-sqlite3';
import { change } from '../../platform/database/database.ts';
import { ServiceError } from '../../platform/errors.ts';
import type { ImportedRow, UndoneImport } from './api.ts';

export interface NewImport {
  portfolioId: number;
  file: string;
  origin: string;
  rows: Pick<ImportedRow, 'terms' | 'account'>[];
  /** The ids of the positions that it deletes. */
  replaces: number[];
}

export function recordImport(db: Database, { portfolioId, file, origin, rows, replaces }: NewImport): number {
  return change(db, () => {
    const now = new Date().toISOString();
    const record = db.prepare('INSERT INTO imports (portfolio_id, file, origin, imported_at) VALUES (?, ?, ?, ?)');
    const id = Number(record.run(portfolioId, file, origin, now).lastInsertRowid);
    const replace = db.prepare('UPDATE positions SET deleted_at = ?, replaced_by = ? WHERE id = ?');
    for (const positionId of replaces) replace.run(now, id, positionId);
    const insert = db.prepare('INSERT INTO positions (portfolio_id, terms, account, imported_by) VALUES (?, ?, ?, ?)');
    for (const { terms, account } of rows) insert.run(portfolioId, JSON.stringify(terms), account ?? null, id);
    return id;
  });
}

/** By the id of each imported position of the portfolio. */
export function originsOf(db: Database, portfolioId: number): Map<number, string> {
  const select = db.prepare<[number], [number, string]>(
    `SELECT positions.id, origin FROM positions JOIN imports ON imports.id = imported_by
     WHERE positions.portfolio_id = ? AND deleted_at IS NULL`,
  );
  return new Map(select.raw().all(portfolioId));
}

/** The newest that has not been undone. */
export function lastImport(db: Database, portfolioId: number): { id: number; file: string } | undefined {
  const select = db.prepare<[number], { id: number; file: string }>(
    'SELECT id, file FROM imports WHERE portfolio_id = ? AND undone_at IS NULL ORDER BY id DESC',
  );
  return select.get(portfolioId);
}

/** Only a portfolio's last import can be undone: a later one may have replaced or skipped what this one brought. */
export function undoImport(db: Database, id: number): UndoneImport {
  return change(db, () => {
    const owner = db.prepare<[number], number>('SELECT portfolio_id FROM imports WHERE id = ? AND undone_at IS NULL');
    const portfolioId = owner.pluck().get(id);
    const last = portfolioId === undefined ? undefined : lastImport(db, portfolioId);
    if (!last) throw new ServiceError('not-found', `There is no import ${id}: it may have been undone.`);
    if (last.id !== id) throw new ServiceError('invalid-input', `${last.file} was imported later: undo that first.`);
    const now = new Date().toISOString();
    db.prepare('UPDATE imports SET undone_at = ? WHERE id = ?').run(now, id);
    const remove = db.prepare('UPDATE positions SET deleted_at = ? WHERE imported_by = ? AND deleted_at IS NULL');
    const restore = db.prepare('UPDATE positions SET deleted_at = NULL, replaced_by = NULL WHERE replaced_by = ?');
    return { file: last.file, removed: remove.run(now, id).changes, restored: restore.run(id).changes };
  });
}
