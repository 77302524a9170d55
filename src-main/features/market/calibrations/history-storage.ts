/** The price history kept with each calibration. */
import type { Database } from 'better-sqlite3';
import type { IsoDate } from '../../../common/dates.ts';
import { nameKey } from '../../../common/names.ts';
import type { Calibration, FilesContents, PriceSeries } from './api.ts';

function linksOf(db: Database, calibrationId: number): { name: string; seriesId: number }[] {
  const select = db.prepare<[number], { name: string; seriesId: number }>(
    'SELECT name, series_id AS seriesId FROM calibration_prices WHERE calibration_id = ? ORDER BY rowid',
  );
  return select.all(calibrationId);
}

export function keepHistory(db: Database, { id, source, market }: Calibration, prices: PriceSeries[]): void {
  const insert = db.prepare('INSERT INTO price_series (dates, closes) VALUES (?, ?)');
  const link = db.prepare('INSERT INTO calibration_prices (calibration_id, name, series_id) VALUES (?, ?, ?)');
  const fresh = new Map(prices.map((series) => [nameKey(series.name), series]));
  const earlier = source.basedOn === undefined ? [] : linksOf(db, source.basedOn);
  const inherited = new Map(earlier.map(({ name, seriesId }) => [nameKey(name), seriesId]));
  for (const { name } of market.assets) {
    const series = fresh.get(nameKey(name));
    const seriesId = series
      ? insert.run(JSON.stringify(series.dates), JSON.stringify(series.closes)).lastInsertRowid
      : inherited.get(nameKey(name));
    if (seriesId !== undefined) link.run(id, name, seriesId);
  }
}

/** In the calibration's order: of `names`, or of all its names. A name with no history is left out. */
export function keptHistory(db: Database, calibrationId: number, names?: readonly string[]): PriceSeries[] {
  const select = db.prepare<[number], { dates: string; closes: string }>(
    'SELECT dates, closes FROM price_series WHERE id = ?',
  );
  const wanted = names && new Set(names.map(nameKey));
  return linksOf(db, calibrationId)
    .filter(({ name }) => wanted?.has(nameKey(name)) ?? true)
    .flatMap(({ name, seriesId }) =>
      select.all(seriesId).map(({ dates, closes }) => ({
        name,
        dates: JSON.parse(dates) as IsoDate[],
        closes: JSON.parse(closes) as number[],
      })),
    );
}

export function historyCoverage(db: Database, calibrationId: number): FilesContents['series'] {
  const select = db.prepare<[number], FilesContents['series'][number]>(`
    SELECT name, json_array_length(dates) AS prices, dates ->> 0 AS "from", dates ->> '$[#-1]' AS "to"
    FROM calibration_prices JOIN price_series ON price_series.id = series_id
    WHERE calibration_id = ? ORDER BY calibration_prices.rowid`);
  return select.all(calibrationId);
}
