import { afterEach, beforeEach, expect, test } from 'vitest';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { listDeleted } from '../../../../src-main/features/workspace/deleted.ts';
import { recordImport } from '../../../../src-main/features/imports/storage.ts';
import { setDeleted } from '../../../../src-main/platform/database/rows.ts';
import { undelete } from '../../../../src-main/features/workspace/undelete.ts';
import { MIGRATIONS, folderWith, frontfix, rowsOf } from '../../platform/database/support.ts';

let dataDir, db;
beforeEach(() => {
  dataDir = folderWith();
  db = openDatabase(dataDir, MIGRATIONS);
});
afterEach(() => db.close());

const names = (search) => listDeleted(db, search).items.map(({ name }) => name);

test('what a process long gone deleted is listed, newest first, and all of it comes back', async () => {
  const { items } = await frontfix(dataDir, 'deleted');
  expect(items.map(({ kind, name, detail }) => `${kind}: ${name}. ${detail}`)).toEqual([
    'calibration: Woods. Version 1, still used by 1 saved run',
    'run: Trial. Desk, valued on 2025-06-30',
    'scenario: Calm. 0 shocks',
    'position: 3 positions. From Broker, removed by undoing the import of template.csv',
    'position: 3 positions. From Broker, replaced by the import of tastytrade.csv',
    'portfolio: Closed. 1 position',
    'position: Slip: 10 × American put 1000 on OAK, 2026-03-20. From Every kind',
    'calibration: Mistake. Version 1',
  ]);
  await frontfix(dataDir, 'deleted', 'restore', 'position', ...items[3].ids.map(String));
  for (const { kind, ids } of listDeleted(db).items) undelete(db, kind, ids);
  expect(
    Object.values(rowsOf(db.name))
      .flat()
      .filter((row) => row.deleted_at),
  ).toEqual([]);
});

test("a deleted portfolio's deleted positions wait for it, and a restore is all or nothing", () => {
  const [{ ids }] = listDeleted(db, 'SLIP').items;
  expect(() => undelete(db, 'position', [...ids, 999])).toThrow('no position 999');
  setDeleted(db, 'portfolio', 2, true);
  expect(names('slip')).toEqual([]);
  undelete(db, 'portfolio', [2]);
  expect(names('slip')).toHaveLength(1);
});

test('a search reaches what is too old for the list', () => {
  const rows = Array.from({ length: 600 }, (_, i) => ({ terms: { kind: 'shares', name: `N${i}`, quantity: 1 } }));
  const id = recordImport(db, { portfolioId: 1, file: 'many.csv', origin: '', rows, replaces: [] });
  db.prepare("UPDATE positions SET deleted_at = '2190-01-01T00:00:00.000Z' WHERE imported_by = ?").run(id);
  const { items, total } = listDeleted(db);
  expect([items.length, total, names('mistake')]).toEqual([500, 608, ['Mistake']]);
});

test('not even SQL removes the calibration or the history that a saved run uses', () => {
  const [{ ids }] = listDeleted(db, 'still used').items;
  db.pragma('foreign_keys = OFF');
  expect(() => db.exec(`DELETE FROM calibrations WHERE id = ${ids[0]}`)).toThrow('a saved run uses');
  expect(() => db.exec(`DELETE FROM calibration_prices WHERE calibration_id = ${ids[0]}`)).toThrow('a saved run uses');
  expect(db.prepare("DELETE FROM calibrations WHERE name = 'Mistake'").run().changes).toBe(1);
});
