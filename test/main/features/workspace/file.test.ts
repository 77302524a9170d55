import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { afterAll, expect, test } from 'vitest';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { packWorkspace } from '../../../../src-main/features/workspace/file.ts';
import { temporaryFolder } from '../../../support/app.ts';
import { FILES, openTestService } from '../../../support/service.ts';
import { allContents } from '../../platform/database/releases/contents.ts';
import {
  attempt,
  backupsOf,
  contentsOf,
  databaseOf,
  fileIn,
  folderWith,
  frontfix,
} from '../../platform/database/support.ts';
import { RELEASES, rowsOf, shippedPlus, workspaceRows } from '../../platform/database/support.ts';

const dataDir = temporaryFolder();
const service = openTestService(dataDir);
afterAll(() => service.close());

const importing = (bytes) =>
  service.call('workspace.import', { file: { name: 'desk.frontfix', base64: Buffer.from(bytes).toString('base64') } });

/** The first release's workspace, after some SQL. */
function altered(sql, bytes = databaseOf()) {
  const file = fileIn(folderWith(bytes));
  new Sqlite(file).exec(`PRAGMA foreign_keys = OFF; ${sql}`).close();
  return gzipSync(readFileSync(file));
}

function edited(bytes, edit) {
  edit(bytes);
  return bytes;
}

test('the command line moves a workspace whole, and backs up the one that it replaces', async () => {
  const [from, to] = [folderWith(), folderWith(gunzipSync(altered("UPDATE portfolios SET name = 'Theirs ' || id")))];
  const [ours, theirs] = [from, to].map((folder) => workspaceRows(fileIn(folder)));
  const file = join(temporaryFolder(), 'my desk.frontfix');
  await frontfix(from, 'workspace', 'export', '--out', file);
  const { backupId } = await frontfix(to, 'workspace', 'import', file);
  expect(workspaceRows(fileIn(to))).toEqual(ours);
  expect(workspaceRows(join(to, 'backups', `${backupId}.db`))).toEqual(theirs);
  expect(rowsOf(fileIn(folderWith(gunzipSync(readFileSync(file))))).results).toEqual([]);
  expect((await attempt(from, 'workspace', 'export', '--out', fileIn(from))).stderr).toContain(
    'must not be the database',
  );
});

test.each(RELEASES)('a workspace of %s imports whole', async (release) => {
  await importing(gzipSync(databaseOf(release)));
  expect(await allContents(service.call)).toMatchObject(contentsOf(release));
});

test('a file that could not be imported again is not written', async () => {
  const db = openDatabase(folderWith(), FILES.migrations);
  await expect(packWorkspace(db, 10_000, 'Try otherwise.')).rejects.toThrow(/too large.*Try otherwise/);
  db.close();
});

function newer() {
  const folder = folderWith();
  openDatabase(folder, shippedPlus('900-next.sql', 'CREATE TABLE next (a);')).close();
  return gzipSync(readFileSync(fileIn(folder)));
}

const packed = () => gzipSync(databaseOf());

test.each([
  ['empty', () => '', 'is empty'],
  ['a table', () => 'date,AAA\n2025-01-02,1\n', 'is not a Frontfix workspace'],
  ['a compressed table', () => gzipSync('date,AAA\n'), 'is not a Frontfix workspace'],
  ['cut in half', () => packed().subarray(0, 20_000), 'cut short or damaged'],
  ['without its last byte', () => packed().subarray(0, -1), 'cut short or damaged'],
  ['with one bit changed', () => edited(packed(), (bytes) => (bytes[30_000] ^= 1)), 'cut short or damaged'],
  ['a database cut short', () => databaseOf().subarray(0, -4096), 'cut short or damaged'],
  ['a damaged database', () => gzipSync(databaseOf().fill(0x55, 8192, 20_000)), 'cut short or damaged'],
  ['longer than it says', () => Buffer.concat([packed(), gzipSync(Buffer.alloc(1e6))]), 'cut short or damaged'],
  ["another program's", () => altered('CREATE TABLE migrations (id)', ''), 'is not a Frontfix database'],
  ['newer', newer, 'newer Frontfix'],
  ['given a trigger', () => altered('CREATE TRIGGER t AFTER INSERT ON migrations BEGIN SELECT 1; END'), 'has altered'],
  ['without a calibration', () => altered('DELETE FROM calibrations WHERE id = 2'), 'cut short or damaged'],
  [
    'with bad terms',
    () => altered("UPDATE positions SET terms = json_set(terms, '$.quantity', 0) WHERE id = 3"),
    'In position 3, terms.quantity is 0',
  ],
  ['with a bad theme', () => altered("UPDATE settings SET theme = 'pink'"), 'theme is "pink"'],
  [
    'huge when unpacked',
    () => gzipSync(edited(databaseOf(), (bytes) => bytes.writeUInt32BE(1e6, 28))),
    'unpacks to 4096 MB: the limit is 2000 MB',
  ],
  ['huge', () => Buffer.alloc(50e6 + 1), 'the limit is 50 MB'],
])('a file that is %s is refused, and changes nothing', async (_, bytes, reason) => {
  const state = () => [JSON.stringify(rowsOf(fileIn(dataDir))), backupsOf(dataDir)];
  const before = state();
  const refusal = await importing(bytes()).catch((error) => error);
  expect([refusal.code, refusal.message]).toEqual(['bad-file', expect.stringMatching(reason)]);
  expect(state()).toEqual(before);
});
