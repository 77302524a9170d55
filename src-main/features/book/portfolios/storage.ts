import type { Database } from 'better-sqlite3';
import { sameName } from '../../../common/names.ts';
import { change } from '../../../platform/database/database.ts';
import { found, setDeleted } from '../../../platform/database/rows.ts';
import { problem, refusal } from '../../../platform/validation.ts';
import type { Portfolio } from './api.ts';

type Row = Omit<Portfolio, 'synthetic'> & { synthetic: number };
type Details = Pick<Portfolio, 'name' | 'currency'>;

const SELECT = `
  SELECT id, name, currency, synthetic,
    (SELECT count(*) FROM positions WHERE portfolio_id = portfolios.id AND deleted_at IS NULL) AS positionCount
  FROM portfolios WHERE deleted_at IS NULL`;

const fromRow = (row: Row): Portfolio => ({ ...row, synthetic: row.synthetic === 1 });

export function listPortfolios(db: Database): Portfolio[] {
  return db.prepare<[], Row>(`${SELECT} ORDER BY id`).all().map(fromRow);
}

export function getPortfolio(db: Database, id: number): Portfolio {
  return fromRow(found(db.prepare<[number], Row>(`${SELECT} AND id = ?`).get(id), 'portfolio', id));
}

/** In any letter case. */
export function findPortfolio(db: Database, name: string): Portfolio | undefined {
  return listPortfolios(db).find((portfolio) => sameName(portfolio.name, name));
}

function isTaken(db: Database, name: string, ownId?: number): boolean {
  return listPortfolios(db).some((other) => other.id !== ownId && sameName(other.name, name));
}

function assertFree(db: Database, name: string, ownId?: number): void {
  if (isTaken(db, name, ownId)) throw refusal([problem('name', name, 'must differ from the other portfolios')]);
}

export function createPortfolio(db: Database, { name, currency }: Details, synthetic = false): Portfolio {
  return change(db, () => {
    assertFree(db, name);
    const insert = db.prepare('INSERT INTO portfolios (name, currency, synthetic) VALUES (?, ?, ?)');
    return getPortfolio(db, Number(insert.run(name, currency, Number(synthetic)).lastInsertRowid));
  });
}

export function updatePortfolio(db: Database, id: number, { name, currency }: Details): Portfolio {
  return change(db, () => {
    assertFree(db, name, id);
    db.prepare('UPDATE portfolios SET name = ?, currency = ? WHERE id = ?').run(name, currency, id);
    return getPortfolio(db, id);
  });
}

/** If its name has been taken meanwhile, it comes back as "name (2)". */
export function restorePortfolio(db: Database, id: number): Portfolio {
  return change(db, () => {
    setDeleted(db, 'portfolio', id, false);
    const { name, currency } = getPortfolio(db, id);
    let free = name;
    for (let count = 2; isTaken(db, free, id); count++) free = `${name} (${count})`;
    return updatePortfolio(db, id, { name: free, currency });
  });
}
