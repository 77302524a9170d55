/** A process of its own, so that its memory can be measured: opens the service, and times the calls of a `Plan`. */
import { join } from 'node:path';
import { openService } from '../../../src-main/app.ts';
import { stopwatch, type Timing } from '../timing.ts';
import type { StoredBook } from './store.ts';

export interface Step {
  /** A `row` is the grid's middle one alone. */
  call: 'book' | 'grid' | 'row';
  book: StoredBook;
}

export interface Plan {
  buildFolder: string;
  dataDir: string;
  workers: number;
  steps: Step[];
}

export interface Measure extends Timing {
  /** The processor time of the service's own thread. */
  serviceMs: number;
  leftOut: number;
  /** The most that the process has held so far. */
  peakMb: number;
}

const SPOT_MOVES = [-0.25, -0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15, 0.2, 0.25];
const VOL_MOVES = { grid: [-0.1, -0.05, 0, 0.05, 0.1], row: [0] };

const { buildFolder, dataDir, workers, steps } = JSON.parse(process.argv[2]) as Plan;
const files = { worker: join(buildFolder, 'main/worker.js'), migrations: join(buildFolder, 'main/migrations') };
const service = openService({ dataDir, workers, files });

/** Every event and answer is put into text, as it is for a window. */
const emit = (message: unknown): void => void JSON.stringify(message);

/** Resolves to the number of positions that were left out. */
async function perform({ call, book }: Step): Promise<number> {
  if (call === 'book') {
    const valued = await service.call('book.value', { ...book, changesOnly: true }, { emit });
    emit(valued);
    return valued.totals.leftOut.failed;
  }
  const axes = { spotMoves: SPOT_MOVES, rows: VOL_MOVES[call].map((volMove) => ({ volMove, days: 0 })) };
  const grid = await service.call('scenarios.grid', { source: { ...book, scenarios: [] }, book: 0, ...axes }, { emit });
  return grid.leftOut.length;
}

const measures: Measure[] = [];
for (const step of steps) {
  const [elapsed, before] = [stopwatch(), process.threadCpuUsage()];
  const leftOut = await perform(step);
  const { user, system } = process.threadCpuUsage(before);
  const peakMb = (process.resourceUsage().maxRSS * 1024) / 1e6;
  measures.push({ ...elapsed(), serviceMs: (user + system) / 1000, leftOut, peakMb });
}
await service.close();
console.log(JSON.stringify(measures));
