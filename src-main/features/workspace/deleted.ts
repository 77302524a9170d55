/** What was deleted and can be brought back. Nothing is ever purged. */
import type { Database } from 'better-sqlite3';
import { nameKey } from '../../common/names.ts';
import { counted } from '../../common/text.ts';
import type { DeletableKind } from '../../platform/database/api.ts';
import type { PositionTerms } from '../book/positions/api.ts';
import { describe } from '../book/positions/describe.ts';
import type { DeletedItem, DeletedList } from './api.ts';

const MOST_LISTED = 500;

const HELD = '(SELECT count(*) FROM positions WHERE portfolio_id = portfolios.id AND deleted_at IS NULL)';
/** The plus sign drops the id's type, without which SQLite would parse every run instead of using the index. */
const USES = `(
  SELECT count(*) FROM runs WHERE inputs ->> '$.calibration.id' = +calibrations.id AND deleted_at IS NULL)`;

interface PositionRow {
  id: number;
  portfolio: string;
  deletedAt: string;
  terms: string;
  /** The import that deleted it, by replacing it or by being undone. */
  importId: number | null;
  file: string;
  replaced: number;
}

/** `facts` are SQL expressions, whose values `detailOf` puts in words. */
function deletedOf(db: Database, kind: DeletableKind, facts: string[], detailOf: (...facts: never[]) => string) {
  const select = db.prepare<[], [number, string, string, ...never[]]>(
    `SELECT id, name, deleted_at, ${facts.join()} FROM ${kind}s WHERE deleted_at IS NOT NULL`,
  );
  const rows = select.raw().all();
  return rows.map(([id, name, deletedAt, ...values]) => ({
    kind,
    ids: [id],
    name,
    detail: detailOf(...values),
    deletedAt,
  }));
}

function nameOf(terms: PositionTerms): string {
  const contract = `${terms.quantity} × ${describe(terms)}${terms.kind === 'option' ? `, ${terms.expiry}` : ''}`;
  return terms.label ? `${terms.label}: ${contract}` : contract;
}

function positionsItem(rows: PositionRow[]): DeletedItem {
  const [{ portfolio, terms, deletedAt, importId, file, replaced }] = rows;
  const cause = replaced ? `replaced by the import of ${file}` : `removed by undoing the import of ${file}`;
  return {
    kind: 'position',
    ids: rows.map(({ id }) => id),
    name: rows.length === 1 ? nameOf(JSON.parse(terms) as PositionTerms) : counted(rows.length, 'position'),
    detail: importId === null ? `From ${portfolio}` : `From ${portfolio}, ${cause}`,
    deletedAt,
  };
}

/** Those of a deleted portfolio are listed again once it is restored. */
function deletedPositions(db: Database): DeletedItem[] {
  const select = db.prepare<[], PositionRow>(`
    SELECT positions.id, name AS portfolio, positions.deleted_at AS deletedAt, terms,
      imports.id AS importId, file, replaced_by IS NOT NULL AS replaced
    FROM positions JOIN portfolios ON portfolios.id = positions.portfolio_id
    LEFT JOIN imports ON imports.id = coalesce(replaced_by, imported_by)
      AND (replaced_by IS NOT NULL OR undone_at = positions.deleted_at)
    WHERE positions.deleted_at IS NOT NULL AND portfolios.deleted_at IS NULL ORDER BY positions.id`);
  const groups = Map.groupBy(select.iterate(), ({ id, importId, replaced }) =>
    importId === null ? `position ${id}` : `import ${importId} ${replaced}`,
  );
  return [...groups.values()].map(positionsItem);
}

function everythingDeleted(db: Database): DeletedItem[] {
  const version = (number: number, runs: number): string =>
    `Version ${number}${runs > 0 ? `, still used by ${counted(runs, 'saved run')}` : ''}`;
  const valued = (portfolio: string, date: string): string => `${portfolio}, valued on ${date}`;
  return [
    ...deletedPositions(db),
    ...deletedOf(db, 'portfolio', [HELD], (held) => counted(held, 'position')),
    ...deletedOf(db, 'calibration', ['version', USES], version),
    ...deletedOf(db, 'scenario', ["json_array_length(definition, '$.shocks')"], (shocks) => counted(shocks, 'shock')),
    ...deletedOf(db, 'run', ["summary ->> 'portfolio'", "summary ->> 'valuationDate'"], valued),
  ];
}

export function listDeleted(db: Database, search = ''): DeletedList {
  const items = everythingDeleted(db)
    .filter(({ kind, name, detail }) => nameKey(`${kind} ${name} ${detail}`).includes(nameKey(search)))
    .sort((a, b) => Date.parse(b.deletedAt) - Date.parse(a.deletedAt) || b.ids[0] - a.ids[0]);
  return { items: items.slice(0, MOST_LISTED), total: items.length };
}
