/** A real process is killed 100 times in the middle of its work. Only kills that land inside a step are counted. */
import { spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { build } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { createPortfolio } from '../../../../src-main/features/book/portfolios/storage.ts';
import { temporaryFolder } from '../../../support/app.ts';
import { WORK } from './kills/work.ts';
import {
  backupsOf,
  copyOf,
  fileIn,
  folderWith,
  MIGRATIONS,
  rowsOf,
  shippedPlus,
  SLOW_MIGRATION,
  workspaceRows,
} from './support.ts';

const LONGEST_DELAY_MS = 15;
const shared = temporaryFolder();
let upgraded;

beforeAll(async () => {
  // As one file, the victim starts in a fraction of the time.
  const options = {
    ssr: join(import.meta.dirname, 'kills/victim.ts'),
    outDir: shared,
    rolldownOptions: {
      treeshake: { moduleSideEffects: false },
      output: { format: 'cjs', entryFileNames: 'victim.cjs' },
    },
  };
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true, external: ['better-sqlite3'] },
    build: options,
  });
  const db = openDatabase(folderWith(), MIGRATIONS);
  for (const n of [0, 1]) {
    WORK['imports of positions'](db, n);
    db.prepare('VACUUM INTO ?').run(join(shared, `${n}.db`));
  }
  db.close();
  const dataDir = folderWith();
  openDatabase(dataDir, MIGRATIONS).close();
  upgraded = readFileSync(fileIn(dataDir));
});

const logOf = (dataDir) => readFileSync(join(dataDir, 'log'), 'utf8');
const acknowledged = (step) => (dataDir) => logOf(dataDir).includes(`done ${step}\n`);

/**
 * Yields the folder, and the number of the step that was cut off, of one kill after another. Each comes a seeded random
 * time after the next of `cues` holds.
 */
async function* kills(kind, database, migrations, cues) {
  for (let round = 0; ; round++) {
    const dataDir = folderWith(database);
    const child = spawn(process.execPath, [join(shared, 'victim.cjs'), kind, dataDir, migrations, shared], {
      env: { NODE_COMPILE_CACHE: join(shared, 'cache') },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exit = once(child, 'exit');
    await Promise.race([once(child.stdout, 'data'), exit]);
    while (child.exitCode === null && !cues[round % cues.length](dataDir)) await pause(3);
    await pause((LONGEST_DELAY_MS * hash('sha256', `${kind} ${round}`, 'buffer').readUInt16BE()) / 2 ** 16);
    child.kill('SIGKILL');
    expect(await exit).toEqual([null, 'SIGKILL']);
    const cutOff = /begin (\d+)\n$/.exec(logOf(dataDir));
    if (cutOff) yield { dataDir, step: Number(cutOff[1]) };
    rmSync(dataDir, { recursive: true });
  }
}

/** Of every row, apart from the instants at which they were written. */
const digestOf = (file) => hash('sha256', JSON.stringify(workspaceRows(file)).replace(/"[\d-]{10}T[\d:.]{12}Z"/g, '1'));

/** The digest after any number of steps of a process that is left in peace. */
function undisturbed(kind) {
  const db = openDatabase(folderWith(upgraded), MIGRATIONS);
  db.pragma('synchronous = OFF');
  const digests = [digestOf(db.name)];
  return (steps) => {
    while (digests.length <= steps) {
      WORK[kind](db, digests.length - 1, shared);
      digests.push(digestOf(db.name));
    }
    return digests[steps];
  };
}

/** Opening runs SQLite's full check of the file. */
function reopen(dataDir, migrations, check) {
  const db = openDatabase(dataDir, migrations);
  expect(db.pragma('foreign_key_check')).toEqual([]);
  check(db);
  expect(createPortfolio(db, { name: 'Afterwards', currency: 'USD' }).positionCount).toBe(0);
  db.close();
}

test.each([
  [45, 'edits', [0, 1, 2, 3, 4, 5]],
  [20, 'imports of positions', [0, 1]],
  [10, 'imports of workspaces', [0]],
])('%i kills during %s keep every acknowledged step, and all or nothing of the next', async (wanted, kind, steps) => {
  const after = undisturbed(kind);
  let [count, undone] = [0, 0];
  for await (const { dataDir, step } of kills(kind, upgraded, MIGRATIONS, steps.map(acknowledged))) {
    const [without, whole] = [after(step), after(step + 1)];
    expect(whole).not.toBe(without);
    reopen(dataDir, MIGRATIONS, (db) => {
      const found = digestOf(db.name);
      expect([without, whole], `step ${step}`).toContain(found);
      if (found === without) undone++;
      if (kind !== 'imports of workspaces') return;
      const backups = backupsOf(dataDir);
      expect(backups.length).toBeGreaterThanOrEqual(found === whole ? step + 1 : step);
      if (backups.length > 0) expect(digestOf(backups.at(-1))).toBe(after(backups.length - 1));
    });
    if (++count >= wanted && undone >= 3) break;
  }
});

test('25 kills during an upgrade leave the old schema or the new, and never the new without a backup', async () => {
  const migrations = shippedPlus('900-slow.sql', SLOW_MIGRATION);
  const original = rowsOf(fileIn(folderWith()));
  const kept = JSON.stringify(workspaceRows(fileIn(folderWith())));
  const landed = { 'before the backup': 0, 'in the backup': 0, 'in the migration': 0, 'after the commit': 0 };
  let count = 0;
  const backingUp = (dataDir) => existsSync(join(dataDir, '0/backups'));
  const backedUp = (dataDir) => backupsOf(join(dataDir, '0')).length > 0;
  for await (const { dataDir, step } of kills('upgrades', undefined, migrations, [() => true, backingUp, backedUp])) {
    const folder = join(dataDir, String(step));
    // A copy is examined, so that it is the app that first opens what the kill left.
    const left = rowsOf(fileIn(copyOf(folder)));
    const [backup] = backupsOf(folder);
    const isUpgraded = left.migrations.length > original.migrations.length;
    if (isUpgraded) expect(left.migrations).toHaveLength(readdirSync(migrations).length);
    else expect(JSON.stringify(left)).toBe(JSON.stringify(original));
    if (isUpgraded || backup) expect(JSON.stringify(rowsOf(backup))).toBe(JSON.stringify(original));
    const early = existsSync(join(folder, 'backups')) ? 'in the backup' : 'before the backup';
    landed[isUpgraded ? 'after the commit' : backup ? 'in the migration' : early]++;
    reopen(folder, migrations, (db) => {
      const { notes, ...rows } = workspaceRows(db.name);
      expect([notes, JSON.stringify(rows)]).toEqual([[{ total: 30_000 }], kept]);
    });
    if (++count >= 25 && landed['in the backup'] >= 1 && landed['in the migration'] >= 5) break;
  }
});
