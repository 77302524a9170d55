/** Real processes on a disk that takes no more, in a read-only folder, and on damaged or newer databases. */
import { spawn, spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openRecoverableService } from '../../../../src-main/app.ts';
import { createPortfolio } from '../../../../src-main/features/book/portfolios/storage.ts';
import { takeBackup } from '../../../../src-main/platform/database/backups.ts';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { BUILD, whenServing } from '../../../support/app.ts';
import { connectTo } from '../../../support/remote.ts';
import { FILES } from '../../../support/service.ts';
import {
  attempt,
  backupsOf,
  copyOf,
  databaseOf,
  fileIn,
  folderWith,
  frontfix,
  rowsOf,
  shippedPlus,
  workspaceRows,
} from './support.ts';

const command = (dataDir, ...args) => [process.execPath, join(BUILD, 'main/cli.js'), ...args, '--data-dir', dataDir];
const run = ([program, ...args]) => spawnSync(program, args, { encoding: 'utf8' });
/** Writes past this size fail, in any file. */
const limitedTo = (kilobytes) => ['bash', '-c', `ulimit -f ${kilobytes} && exec "$@"`, 'bash'];
/** Root obeys permissions only without this capability. */
const UNPRIVILEGED = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-all'] : [];

/** By name, the bytes of the files at the top of a folder. */
function filesIn(folder) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(folder, name), 'base64')]));
}

function upgraded(migrations = FILES.migrations) {
  const dataDir = folderWith();
  openDatabase(dataDir, migrations).close();
  return dataDir;
}

describe.skipIf(process.platform === 'win32')('a disk that takes no more', () => {
  const FULL = /the disk is full.*Nothing was changed; free some space/i;

  test('refuses each change with a remedy, and keeps all that it acknowledged', async () => {
    const dataDir = upgraded();
    const [program, ...args] = [...limitedTo(100), ...command(dataDir, 'serve', '--workers', '1')];
    const server = await whenServing(spawn(program, args));
    const { call } = await connectTo(server.url);
    const add = () => call('positions.add', { portfolioId: 1, terms: { kind: 'shares', name: 'OAK', quantity: 1 } });
    const positions = await call('positions.list', { portfolioId: 1 });
    const before = positions.length;
    const untilRefused = async (work) => {
      for (;;) await work();
    };
    await expect(untilRefused(async () => positions.push(await add()))).rejects.toThrow(FULL);
    expect(positions.length).toBeGreaterThan(before);
    const remove = () => call('positions.delete', { id: positions[0].id }).then(() => positions.shift());
    await expect(untilRefused(remove)).rejects.toThrow(FULL);
    for (const name of ['backups.create', 'workspace.export', 'workspace.reset']) {
      await expect(call(name), name).rejects.toThrow(FULL);
    }
    expect(await call('positions.list', { portfolioId: 1 })).toEqual(positions);
    await server.stop();
    openDatabase(dataDir, FILES.migrations).close();
    const stored = rowsOf(fileIn(dataDir)).positions.filter((row) => row.portfolio_id === 1 && !row.deleted_at);
    expect(stored.map(({ id }) => id)).toEqual(positions.map(({ id }) => id));
    expect(readdirSync(join(dataDir, 'backups'))).toHaveLength(1);
  });

  test('is not upgraded without a backup', () => {
    const dataDir = folderWith();
    const { status, stderr } = run([...limitedTo(100), ...command(dataDir, 'deleted')]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(FULL)]);
    expect(stderr).toContain('A backup cannot be written');
    expect(readFileSync(fileIn(dataDir)).equals(databaseOf())).toBe(true);
  });
});

test.skipIf(process.platform === 'win32' || run([...UNPRIVILEGED, 'true']).status !== 0).each([
  ['folder', (dataDir) => dataDir],
  ['database', fileIn],
])('a read-only %s is refused with a remedy', (_, pathIn) => {
  const dataDir = folderWith();
  const before = filesIn(dataDir);
  chmodSync(pathIn(dataDir), 0o500);
  const { status, stderr } = run([...UNPRIVILEGED, ...command(dataDir, 'backup')]);
  chmodSync(pathIn(dataDir), 0o700);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/read-only.*permission to write.*--data-dir/)]);
  expect(filesIn(dataDir)).toEqual(before);
});

test('a newer database is refused even by a reset, and its folder stays the same to the byte', async () => {
  const dataDir = upgraded(shippedPlus('900-next.sql', 'CREATE TABLE next (a);'));
  const before = filesIn(dataDir);
  const { status, stderr } = await attempt(dataDir, 'workspace', 'reset');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/newer Frontfix.*update to open it/)]);
  expect(() => openRecoverableService({ dataDir, files: FILES })).toThrow('newer Frontfix');
  expect(filesIn(dataDir)).toEqual(before);
});

test('a newer database that was killed keeps its log as it is', () => {
  const db = openDatabase(folderWith(), shippedPlus('900-next.sql', 'CREATE TABLE next (a);'));
  const dataDir = copyOf(join(db.name, '..'));
  db.close();
  const lasting = ({ 'frontfix.db': database, 'frontfix.db-wal': log }) => [database, log];
  const before = lasting(filesIn(dataDir));
  expect(() => openDatabase(dataDir, FILES.migrations)).toThrow('newer Frontfix');
  expect(lasting(filesIn(dataDir))).toEqual(before);
});

describe('a damaged database', () => {
  const damage = (dataDir, harm) => writeFileSync(fileIn(dataDir), harm(readFileSync(fileIn(dataDir))));
  const overwritten = (bytes) => bytes.fill(0x55, 60_000, 120_000);

  test('is left alone, and the commands that the message names get the user going again', async () => {
    const dataDir = upgraded();
    const rows = workspaceRows(fileIn(dataDir));
    damage(dataDir, overwritten);
    const damaged = filesIn(dataDir);
    const { status, stderr } = await attempt(dataDir, 'serve');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/is damaged.*backup list.*backup restore.*reset/)]);
    expect(filesIn(dataDir)).toEqual(damaged);
    const [{ id }] = await frontfix(dataDir, 'backup', 'list');
    const { damagedKeptIn } = await frontfix(dataDir, 'backup', 'restore', id);
    expect([filesIn(damagedKeptIn), workspaceRows(fileIn(dataDir))]).toEqual([damaged, rows]);
  });

  test.each([
    ['emptied', (dataDir) => damage(dataDir, () => '')],
    ['without its header', (dataDir) => damage(dataDir, (bytes) => bytes.fill(0, 0, 100))],
    ['gone but for its log', (dataDir) => rmSync(fileIn(dataDir))],
  ])('that is %s is kept with its log when the window starts afresh', async (_, harm) => {
    const db = openDatabase(upgraded(), FILES.migrations);
    createPortfolio(db, { name: 'Only in the log', currency: 'USD' });
    const dataDir = copyOf(join(db.name, '..'));
    db.close();
    harm(dataDir);
    const { 'frontfix.db-shm': index, ...damaged } = filesIn(dataDir);
    const service = openRecoverableService({ dataDir, workers: 1, files: FILES });
    await expect(service.call('app.state', {})).rejects.toThrow('is damaged');
    expect(await service.call('backups.list', {})).toMatchObject({ damaged: true, backups: [{}] });
    const { damagedKeptIn } = await service.call('workspace.reset', {});
    await service.close();
    expect(filesIn(damagedKeptIn)).toMatchObject(damaged);
    expect(rowsOf(fileIn(dataDir)).portfolios).toMatchObject([{ synthetic: 1 }]);
  });

  test('is not replaced under a process that has it open', async () => {
    const dataDir = upgraded();
    const db = openDatabase(dataDir, FILES.migrations);
    const { id } = takeBackup(db, 'manual');
    // By another process: closing the file in this one would drop the connection's locks.
    const harm = 'fs.writeSync(fs.openSync(process.argv[1], "r+"), Buffer.alloc(60000, 85), 0, 60000, 60000)';
    run([process.execPath, '-e', harm, db.name]);
    const { status, stderr } = await attempt(dataDir, 'backup', 'restore', id);
    db.close();
    expect([status, stderr]).toEqual([1, expect.stringContaining('Close every Frontfix')]);
    expect([backupsOf(dataDir).length, readdirSync(join(dataDir, 'damaged'))]).toEqual([2, []]);
  });
});
