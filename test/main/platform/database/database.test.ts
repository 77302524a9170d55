import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { saveCalibration } from '../../../../src-main/features/market/calibrations/storage.ts';
import { DATABASE_FILE, openDatabase } from '../../../../src-main/platform/database/database.ts';
import { createPortfolio, listPortfolios } from '../../../../src-main/features/book/portfolios/storage.ts';
import { StoredResults } from '../../../../src-main/platform/database/results.ts';
import { temporaryFolder } from '../../../support/app.ts';
import { FILES, testDraft } from '../../../support/service.ts';
import { shippedPlus } from './support.ts';

function existingDatabase(migrations = FILES.migrations) {
  const folder = temporaryFolder();
  const db = openDatabase(folder, migrations);
  createPortfolio(db, { name: 'Kept', currency: 'EUR' });
  db.close();
  return { folder, file: join(folder, DATABASE_FILE) };
}

function expectRefusedUntouched({ folder, file }, reason, migrations = FILES.migrations) {
  const before = readFileSync(file);
  expect(() => openDatabase(folder, migrations)).toThrow(reason);
  expect(readFileSync(file).equals(before)).toBe(true);
}

test('uses a write-ahead log, enforces foreign keys and keeps calibrations from changing', () => {
  const db = openDatabase(temporaryFolder(), FILES.migrations);
  expect(db.pragma('journal_mode', { simple: true })).toBe('wal');
  expect(() => db.exec("INSERT INTO positions (portfolio_id, terms) VALUES (99, '{}')")).toThrow(/FOREIGN KEY/);
  saveCalibration(db, testDraft());
  expect(() => db.exec("UPDATE calibrations SET market = '{}'")).toThrow(/cannot change/);
  db.close();
});

test('applies a later migration once and keeps the data', () => {
  const { folder } = existingDatabase();
  const later = shippedPlus('900-notes.sql', "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('one');");
  openDatabase(folder, later).close();
  const db = openDatabase(folder, later);
  expect(db.prepare('SELECT * FROM notes').all()).toEqual([{ text: 'one' }]);
  expect(listPortfolios(db)).toMatchObject([{ name: 'Kept' }]);
  db.close();
});

test('a migration that fails leaves nothing of itself', () => {
  const { folder } = existingDatabase();
  expect(() => openDatabase(folder, shippedPlus('900-bad.sql', 'DELETE FROM portfolios; NONSENSE;'))).toThrow(
    /NONSENSE/,
  );
  const db = openDatabase(folder, FILES.migrations);
  expect(listPortfolios(db)).toHaveLength(1);
  db.close();
});

test('refuses a database from a newer release', () => {
  expectRefusedUntouched(existingDatabase(shippedPlus('900-next.sql', 'CREATE TABLE next (a);')), /newer.*900-next/);
});

test('refuses a database whose applied migration is not the shipped one', () => {
  const database = existingDatabase(shippedPlus('900-next.sql', 'CREATE TABLE next (a);'));
  expectRefusedUntouched(database, /900-next.sql, that differs/, shippedPlus('900-next.sql', 'CREATE TABLE next (b);'));
});

test.each([
  ['overwritten in the middle', (bytes) => bytes.fill(0x55, 8192, 16384)],
  ['cut short', (bytes) => bytes.subarray(0, 9000)],
  ['not a database at all', () => 'date,AAA\n'.repeat(100)],
])('refuses a file that is %s', (_, damage) => {
  const database = existingDatabase();
  writeFileSync(database.file, damage(readFileSync(database.file)));
  expectRefusedUntouched(database, /is damaged.*left as it is/);
});

test("refuses another program's database", () => {
  const folder = temporaryFolder();
  const file = join(folder, DATABASE_FILE);
  new Sqlite(file).exec('CREATE TABLE recipes (name)').close();
  expectRefusedUntouched({ folder, file }, /not a Frontfix database/);
});

test("prunes the oldest results and those of another engine, and never returns another engine's", () => {
  const db = openDatabase(temporaryFolder(), FILES.migrations);
  db.exec(`INSERT INTO results (job_hash, engine_version, result) VALUES ('old', 'earlier', '{"price":1}')`);
  const results = new StoredResults(db, 140);
  expect(results.find('old')).toBeUndefined();
  for (let price = 100; price < 150; price++) {
    results.keep(`job ${price}`, { price });
    results.flush();
  }
  expect(results.find('job 149')).toEqual({ price: 149 });
  expect(results.find('job 100')).toBeUndefined();
  expect(db.prepare('SELECT sum(length(result)) FROM results').pluck().get()).toBeLessThanOrEqual(154);
  expect(db.prepare('SELECT count(DISTINCT engine_version) FROM results').pluck().get()).toBe(1);
  db.close();
});
