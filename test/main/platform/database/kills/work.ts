/** Endless, repeatable series of changes. Step n leaves a database unlike the one before it. */
import { join } from 'node:path';
import { commitImport } from '../../../../../src-main/features/imports/plan.ts';
import { saveCalibration } from '../../../../../src-main/features/market/calibrations/storage.ts';
import { change } from '../../../../../src-main/platform/database/database.ts';
import {
  addPosition,
  restorePosition,
  updatePosition,
} from '../../../../../src-main/features/book/positions/storage.ts';
import { setDeleted } from '../../../../../src-main/platform/database/rows.ts';
import { updateSettings } from '../../../../../src-main/features/workspace/settings.ts';
import { replaceRows } from '../../../../../src-main/features/workspace/replace.ts';

const IMPORTED_ROWS = 100;
const shares = (name, quantity) => ({ kind: 'shares', name, quantity });

function calibrate(db, n) {
  const assets = ['OAK', 'ELM'].map((name) => ({ name, spot: n, yield: 0, vol: 0.2, dividends: [] }));
  const market = {
    rate: 0.04,
    assets,
    correlation: [
      [1, 0],
      [0, 1],
    ],
  };
  const prices = assets.map(({ name }) => ({ name, dates: ['2025-06-27', '2025-06-30'], closes: [1, n] }));
  saveCalibration(db, { name: 'Daily', asOf: '2025-06-30', source: { kind: 'typed' }, market }, prices);
}

const EDITS = [
  (db, n) => addPosition(db, 1, shares('OAK', n + 1)),
  (db, n) => change(db, () => [2, 3, 4].map((id) => updatePosition(db, id, shares('ELM', n)))),
  (db) => setDeleted(db, 'position', 1, true),
  calibrate,
  (db) => restorePosition(db, 1),
  (db, n) => updateSettings(db, { valuationDate: new Date(Date.UTC(2026, 0, n)).toISOString().slice(0, 10) }),
];

function importPositions(db, n) {
  const holdings = Array.from({ length: IMPORTED_ROWS }, (_, i) => {
    return { line: i + 1, text: '', terms: shares(`N${i}`, n + 1), notes: [] };
  });
  const statement = { layout: 'List', exactNames: true, accounts: [], holdings, leftOut: [], warnings: [] };
  commitImport(db, statement, { file: { name: 'list.csv' }, portfolio: 'Imported', onOverlap: 'replace-all' });
}

/** `shared` is the folder of the two workspaces that take turns. */
export const WORK = {
  edits: (db, n) => EDITS[n % EDITS.length](db, n),
  'imports of positions': importPositions,
  'imports of workspaces': (db, n, shared) => replaceRows(db, join(shared, `${n % 2}.db`), 'before-import'),
};
