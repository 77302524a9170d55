import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { listBackups, takeBackup, takeDailyBackup } from '../../../../src-main/platform/database/backups.ts';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { createPortfolio } from '../../../../src-main/features/book/portfolios/storage.ts';
import { restoreBackup } from '../../../../src-main/features/workspace/workspace.ts';
import { MIGRATIONS, backupsOf, databaseOf, folderWith, workspaceRows } from './support.ts';

const HOUR_MS = 3_600_000;
let dataDir, db, home;

beforeEach(() => {
  dataDir = folderWith();
  db = openDatabase(dataDir, MIGRATIONS);
  home = { dataDir, db, migrations: MIGRATIONS };
});
afterEach(() => {
  vi.useRealTimers();
  db.close();
});

const edit = (name) => createPortfolio(db, { name, currency: 'USD' });
const wait = (hours) => vi.setSystemTime(Date.now() + hours * HOUR_MS);

test('a restore, here of an older schema, is itself undone by restoring what it backed up', async () => {
  const original = workspaceRows(db.name);
  const [{ id, contents }] = listBackups(dataDir);
  expect(contents).toEqual({ portfolios: 4, positions: 22, calibrations: 2, scenarios: 1, runs: 1 });
  edit('Later');
  const later = workspaceRows(db.name);
  const { backupId } = await restoreBackup(home, id);
  expect(workspaceRows(db.name)).toEqual(original);
  await restoreBackup(home, backupId);
  expect(workspaceRows(db.name)).toEqual(later);
});

test.each(['../frontfix', '', '2026-01-01T00-00-00.000Z-manual'])('%j is no backup', async (id) => {
  await expect(restoreBackup(home, id)).rejects.toMatchObject({ code: 'not-found' });
});

test.each([0, 9000])('a backup cut to %i bytes is marked, and restoring it changes nothing', async (size) => {
  writeFileSync(backupsOf(dataDir)[0], databaseOf().subarray(0, size));
  edit('Later');
  const before = workspaceRows(db.name);
  const [{ id, contents }] = listBackups(dataDir);
  expect(contents).toBeNull();
  await expect(restoreBackup(home, id)).rejects.toMatchObject({ code: 'bad-file' });
  expect([workspaceRows(db.name), backupsOf(dataDir).length]).toEqual([before, 1]);
});

test('a daily backup needs a day and a change, and pushes out only daily ones', () => {
  takeBackup(db, 'manual');
  wait(30);
  expect(takeDailyBackup(db)).toBeNull();
  for (let day = 1; day <= 16; day++) {
    edit(`Day ${day}`);
    expect(takeDailyBackup(db)).not.toBeNull();
    wait(23);
    edit(`Evening ${day}`);
    expect(takeDailyBackup(db)).toBeNull();
    wait(1);
  }
  expect(listBackups(dataDir).map(({ reason }) => reason)).toEqual([
    ...Array(14).fill('daily'),
    'manual',
    'before-upgrade',
  ]);
});

test("what a kill left unfinished is cleared after a day, and the user's own files never", () => {
  const folder = join(dataDir, 'backups');
  for (const name of ['old.db.partial', 'new.db.partial', 'mine.db']) writeFileSync(join(folder, name), 'x');
  for (const name of ['old.db.partial', 'mine.db']) utimesSync(join(folder, name), 0, 0);
  takeBackup(db, 'manual');
  expect(readdirSync(folder).sort().slice(2)).toEqual(['mine.db', 'new.db.partial']);
  expect(listBackups(dataDir)).toHaveLength(2);
});
