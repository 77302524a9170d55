import type { Database } from 'better-sqlite3';
import { change } from '../../../platform/database/database.ts';
import { found, setDeleted } from '../../../platform/database/rows.ts';
import type {
  Calibration,
  CalibrationDraft,
  CalibrationSource,
  CalibrationSummary,
  Market,
  PriceSeries,
} from './api.ts';
import { keepHistory } from './history-storage.ts';

type Stored<Shape> = { [Key in keyof Shape]: Key extends 'source' | 'market' ? string : Shape[Key] };

const COLUMNS = 'id, name, version, as_of AS asOf, created_at AS createdAt, source';

export function listCalibrations(db: Database): CalibrationSummary[] {
  const select = db.prepare<[], Stored<CalibrationSummary>>(
    `SELECT ${COLUMNS}, asset_count AS assetCount FROM calibrations WHERE deleted_at IS NULL ORDER BY id DESC`,
  );
  return select.all().map((row) => ({ ...row, source: JSON.parse(row.source) as CalibrationSource }));
}

export function getCalibration(db: Database, id: number): Calibration {
  const select = db.prepare<[number], Stored<Calibration>>(
    `SELECT ${COLUMNS}, market FROM calibrations WHERE id = ? AND deleted_at IS NULL`,
  );
  const row = found(select.get(id), 'calibration', id);
  return { ...row, source: JSON.parse(row.source) as CalibrationSource, market: JSON.parse(row.market) as Market };
}

/** A name with none of `prices` keeps the history that it had in the version that the draft is based on. */
export function saveCalibration(db: Database, draft: CalibrationDraft, prices: PriceSeries[] = []): Calibration {
  const { name, asOf, source, market } = draft;
  const insert = db.prepare(`
    INSERT INTO calibrations (name, version, as_of, asset_count, created_at, source, market)
    SELECT :name, coalesce(max(version), 0) + 1, :asOf, :assetCount, :createdAt, :source, :market
    FROM calibrations WHERE name = :name`);
  const row = {
    name,
    asOf,
    assetCount: market.assets.length,
    createdAt: new Date().toISOString(),
    source: JSON.stringify(source),
    market: JSON.stringify(market),
  };
  return change(db, () => {
    const saved = getCalibration(db, Number(insert.run(row).lastInsertRowid));
    keepHistory(db, saved, prices);
    return saved;
  });
}

export function restoreCalibration(db: Database, id: number): Calibration {
  return change(db, () => {
    setDeleted(db, 'calibration', id, false);
    return getCalibration(db, id);
  });
}
