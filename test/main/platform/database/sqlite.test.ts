import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase } from '../../../../src-main/platform/database/database.ts';
import { withFile } from '../../../../src-main/platform/database/snapshots.ts';
import { buildWithOwn, runFrontfix, temporaryFolder } from '../../../support/app.ts';
import { FILES } from '../../../support/service.ts';

test('a commit asks the drive itself to flush, on every connection', () => {
  const db = openDatabase(temporaryFolder(), FILES.migrations);
  const fullfsync = (connection) => connection.pragma('fullfsync', { simple: true });
  expect([db.pragma('synchronous', { simple: true }), fullfsync(db), withFile(db.name, {}, fullfsync)]).toEqual([
    2, 1, 1,
  ]);
  db.close();
});

const hasGlibc = Boolean(process.report.getReport().header.glibcVersionRuntime);

test.runIf(hasGlibc)('a system with too old a glibc is told so in one line, and can still value', async () => {
  const binary = `prebuilds/linux-${process.arch}.node`;
  const { out, folder } = buildWithOwn('better-sqlite3', ['package.json', 'lib', binary]);
  const bytes = readFileSync(join(folder, binary), 'latin1');
  const needed = bytes.match(/(?<=GLIBC_2\.)\d+/g).map(Number);
  expect(Math.max(...needed), 'the version that the message and docs/install.md give').toBe(34);

  const dataDir = temporaryFolder();
  await runFrontfix(['--data-dir', dataDir, 'backup']);
  // The real loader refuses a binary that asks for a version from the future.
  writeFileSync(join(folder, binary), bytes.replaceAll('GLIBC_2.34', 'GLIBC_9.99'), 'latin1');
  const env = { FRONTFIX_OUT: out, ELECTRON_OVERRIDE_DIST_PATH: temporaryFolder() };
  writeFileSync(join(env.ELECTRON_OVERRIDE_DIST_PATH, 'electron'), '#!/bin/sh\n', { mode: 0o755 });
  for (const command of [[], ['serve', '--recover'], ['backup', 'list']]) {
    expect(await runFrontfix(['--data-dir', dataDir, ...command], { env })).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^frontfix: SQLite cannot be loaded: it needs glibc 2\.34 or later.*\n$/),
    });
  }
  expect(await runFrontfix(['value', '-'], { env, input: '[]' })).toMatchObject({ status: 0, stdout: '[]\n' });
});
