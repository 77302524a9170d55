/** Works until it is killed, and notes in its log when each step begins and when it is acknowledged. */
import { copyFileSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { join } from 'node:path';
import { openDatabase } from '../../../../../src-main/platform/database/database.ts';
import { WORK } from './work.ts';

const [kind, dataDir, migrations, shared] = process.argv.slice(2);
const log = openSync(join(dataDir, 'log'), 'w');
const parent = process.ppid;

function loop(prepare) {
  flushCompileCache();
  writeSync(1, 'ready');
  for (let n = 0; process.ppid === parent; n++) {
    const step = prepare(n);
    writeSync(log, `begin ${n}\n`);
    step();
    writeSync(log, `done ${n}\n`);
  }
}

/** Each step upgrades a copy of its own. */
function upgrade(n) {
  const folder = join(dataDir, String(n));
  mkdirSync(folder);
  copyFileSync(join(dataDir, 'frontfix.db'), join(folder, 'frontfix.db'));
  return () => openDatabase(folder, migrations).close();
}

if (kind === 'upgrades') loop(upgrade);
else {
  const db = openDatabase(dataDir, migrations);
  loop((n) => () => WORK[kind](db, n, shared));
}
