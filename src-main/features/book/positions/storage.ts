import type { Database } from 'better-sqlite3';
import { change } from '../../../platform/database/database.ts';
import { found, setDeleted } from '../../../platform/database/rows.ts';
import { getPortfolio } from '../portfolios/storage.ts';
import type { Position, PositionTerms } from './api.ts';
import { describe } from './describe.ts';

interface Row {
  id: number;
  portfolioId: number;
  terms: string;
  account: string | null;
}

const SELECT = `
  SELECT positions.id, portfolio_id AS portfolioId, terms, account
  FROM positions JOIN portfolios ON portfolios.id = portfolio_id
  WHERE positions.deleted_at IS NULL AND portfolios.deleted_at IS NULL`;

function fromRow({ account, ...row }: Row): Position {
  const terms = JSON.parse(row.terms) as PositionTerms;
  return { ...row, terms, description: describe(terms), ...(account !== null && { account }) };
}

export function listPositions(db: Database, portfolioId: number): Position[] {
  getPortfolio(db, portfolioId);
  const select = db.prepare<[number], Row>(`${SELECT} AND portfolio_id = ? ORDER BY positions.id`);
  return select.all(portfolioId).map(fromRow);
}

export function getPosition(db: Database, id: number): Position {
  return fromRow(found(db.prepare<[number], Row>(`${SELECT} AND positions.id = ?`).get(id), 'position', id));
}

export function addPosition(db: Database, portfolioId: number, terms: PositionTerms): Position {
  return change(db, () => {
    getPortfolio(db, portfolioId);
    const insert = db.prepare('INSERT INTO positions (portfolio_id, terms) VALUES (?, ?)');
    return getPosition(db, Number(insert.run(portfolioId, JSON.stringify(terms)).lastInsertRowid));
  });
}

export function updatePosition(db: Database, id: number, terms: PositionTerms): Position {
  return change(db, () => {
    db.prepare('UPDATE positions SET terms = ? WHERE id = ?').run(JSON.stringify(terms), id);
    return getPosition(db, id);
  });
}

export function duplicatePosition(db: Database, id: number): Position {
  return change(db, () => {
    const { portfolioId, terms } = getPosition(db, id);
    return addPosition(db, portfolioId, terms);
  });
}

export function restorePosition(db: Database, id: number): Position {
  return change(db, () => {
    setDeleted(db, 'position', id, false);
    db.prepare('UPDATE positions SET replaced_by = NULL WHERE id = ?').run(id);
    return getPosition(db, id);
  });
}
