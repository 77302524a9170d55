import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { change } from '../../platform/database/database.ts';
import { date, id } from '../../platform/validation.ts';
import { getPortfolio } from '../book/portfolios/storage.ts';
import { getCalibration } from '../market/calibrations/storage.ts';
import type { Settings } from './api.ts';

/** Where the selected portfolio or calibration is deleted, another stands in until it is restored. */
const SELECT = `
  SELECT
    coalesce(
      (SELECT id FROM portfolios WHERE id = portfolio_id AND deleted_at IS NULL),
      (SELECT min(id) FROM portfolios WHERE deleted_at IS NULL)) AS portfolioId,
    coalesce(
      (SELECT id FROM calibrations WHERE id = calibration_id AND deleted_at IS NULL),
      (SELECT max(id) FROM calibrations WHERE deleted_at IS NULL)) AS calibrationId,
    valuation_date AS valuationDate, theme
  FROM settings`;

const DEFAULTS: Settings = { portfolioId: null, calibrationId: null, valuationDate: null, theme: 'system' };

export const settingsChanges = z
  .strictObject({
    portfolioId: id.nullable(),
    calibrationId: id.nullable(),
    valuationDate: date.nullable(),
    theme: z.enum(['system', 'light', 'dark']),
  })
  .partial();

export function isFirstStart(db: Database): boolean {
  return db.prepare('SELECT 1 FROM settings').get() === undefined;
}

export function getSettings(db: Database): Settings {
  return db.prepare<[], Settings>(SELECT).get() ?? DEFAULTS;
}

export function updateSettings(db: Database, changes: Partial<Settings>): Settings {
  return change(db, () => {
    if (changes.portfolioId) getPortfolio(db, changes.portfolioId);
    if (changes.calibrationId) getCalibration(db, changes.calibrationId);
    db.prepare(
      `REPLACE INTO settings (id, portfolio_id, calibration_id, valuation_date, theme)
       VALUES (1, :portfolioId, :calibrationId, :valuationDate, :theme)`,
    ).run({ ...getSettings(db), ...changes });
    return getSettings(db);
  });
}
