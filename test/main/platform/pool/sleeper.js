// Runs a task that is silent for a quarter of the pool's patience, during which this process is put to sleep.
import { join } from 'node:path';
import { Pool } from '../../../../src-main/platform/pool/pool.ts';

const pool = new Pool({ workerFile: join(import.meta.dirname, 'trial-worker.js'), workers: 1, patienceMs: 2000 });
const { promise: begun, resolve } = Promise.withResolvers();
const task = pool.run('naps', { ms: 500 }, 'quick', { onProgress: (share) => share > 0 && resolve() });
await begun;
console.log('working');
await task;
console.log('done');
await pool.close();
