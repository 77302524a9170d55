/**
 * Keeps a database that a release wrote, with what that release reads in it, for every later release to open.
 * Usage: node test/main/storage/releases/add.ts [the release's built folder, by default out]
 */
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { whenServing } from '../../../../support/app.ts';
import { connectTo } from '../../../../support/remote.ts';
import { allContents } from './contents.ts';
import { fill } from './fill.ts';

const built = resolve(process.argv[2] ?? 'out', 'main');
const cli = join(built, 'cli.js');
const dataDir = mkdtempSync(join(tmpdir(), 'frontfix-fixture-'));

async function served(work) {
  const server = await whenServing(spawn(process.execPath, [cli, 'serve', '--data-dir', dataDir]));
  try {
    return await work((await connectTo(server.url)).call);
  } finally {
    await server.stop();
  }
}

try {
  await served(fill);
  const database = readFileSync(join(dataDir, 'frontfix.db'));
  const contents = await served(allContents);
  const version = execFileSync(process.execPath, [cli, '--version'], { encoding: 'utf8' }).trim();
  const folder = join(import.meta.dirname, `${version}-schema-${readdirSync(join(built, 'migrations')).length}`);
  // Fails if the folder exists: a fixture is never rewritten.
  mkdirSync(folder);
  writeFileSync(join(folder, 'frontfix.db.gz'), gzipSync(database));
  writeFileSync(join(folder, 'contents.json.gz'), gzipSync(JSON.stringify(contents)));
  console.log(folder);
} finally {
  rmSync(dataDir, { recursive: true });
}
