/** The app's server and the command line, as real processes, on one database. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { afterAll, expect, test } from 'vitest';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { startServer, temporaryFolder } from '../../../support/app.ts';
import { connectTo } from '../../../support/remote.ts';
import { backupsOf, fileIn, folderWith, frontfix, rowsOf, shippedPlus } from './support.ts';

/** Time for the processes to start and queue for the lock. If it is too short, the test is only less severe. */
const QUEUEING_MS = 2000;

const list = join(temporaryFolder(), 'list.csv');
writeFileSync(list, 'Symbol,Quantity\nOAK,10\nELM,20\n');
const importInto = (folder, portfolio) => frontfix(folder, 'import', list, '--portfolio', portfolio);
const dataDir = folderWith();
let server, call;
afterAll(() => server.stop());

let booked = 0;
const book = () =>
  call('positions.add', { portfolioId: 1, terms: { kind: 'shares', name: 'OWN', quantity: ++booked } });
const ownIn = (file) =>
  rowsOf(file)
    .positions.filter(({ terms }) => terms.includes('OWN'))
    .map(({ id }) => id);

/** Books through the server for as long as a command runs, or until it is refused. */
async function bookDuring(command) {
  let running = true;
  const ended = command.finally(() => (running = false));
  const ids = [];
  try {
    for (; running; await pause(20)) ids.push((await book()).id);
  } catch (refusal) {
    return { ids, refusal, output: await ended };
  }
  return { ids, output: await ended };
}

test('processes that make a new database together give it one sample book', async () => {
  const folder = join(temporaryFolder(), 'new');
  await Promise.all([importInto(folder, 'A'), importInto(folder, 'B')]);
  const names = rowsOf(fileIn(folder)).portfolios.map(({ name }) => name);
  expect([names.sort(), backupsOf(folder)]).toEqual([['A', 'B', 'Sample book (synthetic)'], []]);
});

test('processes that meet at an upgrade do it once, after one backup', async () => {
  const before = rowsOf(fileIn(dataDir));
  const gate = new Sqlite(fileIn(dataDir)).exec('BEGIN IMMEDIATE');
  const opening = pause(QUEUEING_MS).then(() => gate.close());
  [server] = await Promise.all([startServer(dataDir, ['--workers', '1']), importInto(dataDir, 'A'), opening]);
  ({ call } = await connectTo(server.url));
  expect((await call('app.state')).portfolios.at(-1)).toMatchObject({ name: 'A', positionCount: 2 });
  expect(backupsOf(dataDir).map(rowsOf)).toEqual([before]);
  expect(await call('backups.list')).toMatchObject({ damaged: false, backups: [{ reason: 'before-upgrade' }] });
});

test("both write at once, and the server tells the other's changes from its own", async () => {
  const before = await call('workspace.revision');
  const { ids, refusal } = await bookDuring(importInto(dataDir, 'B'));
  expect([refusal, ownIn(fileIn(dataDir))]).toEqual([undefined, ids]);
  const imported = { portfolios: 1, positions: 2 };
  const outside = imported.portfolios + imported.positions;
  expect(await call('workspace.revision')).toEqual({
    generation: 0,
    changes: before.changes + ids.length + outside,
    outsideChanges: before.outsideChanges + outside,
  });
});

test('a restore under a busy server keeps each of its changes, and stops it from using old ids', async () => {
  const earlier = ownIn(fileIn(dataDir));
  const [{ id }] = (await call('backups.list')).backups;
  const { ids, output } = await bookDuring(frontfix(dataDir, 'backup', 'restore', id));
  expect(ownIn(join(dataDir, 'backups', `${output.backupId}.db`))).toEqual([...earlier, ...ids]);
  await expect(call('positions.delete', { id: 1 })).rejects.toThrow(
    'Nothing was changed: another program has replaced',
  );
  expect([ownIn(fileIn(dataDir)), (await call('workspace.revision')).generation]).toEqual([[], 1]);
  expect((await call('app.state')).portfolios.map(({ name }) => name)).not.toContain('A');
  expect((await book()).id).toBeGreaterThan(Math.max(...earlier, ...ids));
});

test('a server stops writing once a newer release has upgraded the database', async () => {
  openDatabase(dataDir, shippedPlus('900-next.sql', 'CREATE TABLE next (a);')).close();
  await expect(book()).rejects.toThrow('a newer Frontfix has upgraded the database');
});
