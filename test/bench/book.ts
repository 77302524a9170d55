/** A book through the real service, database and pool; and the same options as an array on the command line. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveOption } from '../../src-main/features/book/valuation/resolve.ts';
import { NamedMarket } from '../../src-main/features/market/calibrations/named-market.ts';
import { firstFigures, withWindow } from './app/window.ts';
import type { Measure, Plan, Step } from './book/desk.ts';
import { benchBook, benchMarket, DATE, type MarketKind } from './book/holdings.ts';
import { storeBook } from './book/store.ts';
import { duration, figure } from './report.ts';
import type { Bench, Findings, Row, Section, Unit } from './section.ts';
import { stopwatch } from './timing.ts';

const WORKERS = 2;
const LARGE = 10;
/** The command line's array is this many books, so that starting the program is a small part of its time. */
const BOOKS_IN_ARRAY = 3;
const TARGETS = { realBook: 20, flatBook: 5, grid: 20, speedUp: 1.7, growth: 12, peakMb: 1000, launchMs: 2000 };
const LONGER = '× the time for the smaller book';
const MOST_OUTPUT_BYTES = 1e9;

type Call = Step['call'];

const node = (args: string[]): string =>
  execFileSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: MOST_OUTPUT_BYTES,
    stdio: ['ignore', 'pipe', 'inherit'],
  });

/** In a new process and data folder: `warmUp` on one book, and then the calls on another, `scale` times as large. */
function atDesk(
  bench: Bench,
  kind: MarketKind,
  workers: number,
  scale: number,
  calls: Call[],
  warmUp: Call[] = ['book'],
): Measure[] {
  const [{ buildFolder }, dataDir] = [bench, bench.temporaryFolder()];
  const first = storeBook(buildFolder, dataDir, 'First', kind, benchBook(kind, 0, 1));
  const book = storeBook(buildFolder, dataDir, 'Timed', kind, benchBook(kind, 1, scale));
  const steps: Step[] = [...warmUp.map((call) => ({ call, book: first })), ...calls.map((call) => ({ call, book }))];
  const plan: Plan = { buildFolder, dataDir, workers, steps };
  return JSON.parse(node([join(import.meta.dirname, 'book/desk.ts'), JSON.stringify(plan)])) as Measure[];
}

function commandLineMs(bench: Bench): number[] {
  const market = new NamedMarket(benchMarket('flat'));
  const file = join(bench.temporaryFolder(), 'jobs.json');
  writeFileSync(
    file,
    JSON.stringify(benchBook('flat', 1, BOOKS_IN_ARRAY).map((terms) => resolveOption(terms, market, DATE).job)),
  );
  return [1, WORKERS].map((workers) => {
    const elapsed = stopwatch();
    node([join(bench.buildFolder, 'main/cli.js'), 'value', file, '--workers', String(workers)]);
    return elapsed().wallMs;
  });
}

function launchMs(bench: Bench): Promise<number> {
  const dataDir = bench.temporaryFolder();
  storeBook(bench.buildFolder, dataDir, 'Large', 'flat', benchBook('flat', 1, LARGE));
  return withWindow(bench.buildFolder, dataDir, async (page, sinceLaunch) => {
    await firstFigures(page);
    return sinceLaunch().wallMs;
  });
}

function speedUp(job: string, oneMs: number, twoMs: number): Row {
  return {
    job,
    ours: { ms: twoMs },
    score: { value: oneMs / twoMs, unit: '× as fast as one worker', atLeast: TARGETS.speedUp },
  };
}

async function run(bench: Bench): Promise<Findings> {
  const yardstick = await bench.yardstick();
  const msOf = ({ wallMs, cpuMs }: Measure): number => bench.ms({ wallMs, cpuMs: cpuMs / WORKERS });
  const row = (job: string, measure: Measure, unit: Unit, unitMs: number, atMost?: number): Row => ({
    job,
    ours: { ms: msOf(measure) },
    score: { value: msOf(measure) / unitMs, unit, atMost },
    fault: measure.leftOut > 0 ? `${measure.leftOut} positions were not valued` : undefined,
  });
  const [realCold, realBook] = atDesk(bench, 'real', WORKERS, 1, ['book']);
  const [cold, book, grid] = atDesk(bench, 'flat', WORKERS, 1, ['book', 'grid']);
  const [, alone] = atDesk(bench, 'flat', 1, 1, ['book']);
  const [, gridRow, largeBook, largeRow] = atDesk(bench, 'flat', WORKERS, LARGE, ['book', 'row'], ['book', 'row']);
  const [arrayAlone, array] = commandLineMs(bench);
  const serviceShare = ({ serviceMs, cpuMs }: Measure): string => `${figure((100 * serviceMs) / cpuMs, 2)}%`;
  return {
    rows: [
      row('Real market: 1,000 listed options and 50 baskets, all Greeks', realBook, 'Y', yardstick, TARGETS.realBook),
      row('A book of that size on workers that have just started', realCold, 'Y', yardstick),
      { job: 'Peak memory for those two', score: { value: realBook.peakMb, unit: 'MB', atMost: TARGETS.peakMb } },
      row('Flat market: 1,000 listed options and 50 baskets, all Greeks', book, 'Y', yardstick, TARGETS.flatBook),
      row('A book of that size on workers that have just started', cold, 'Y', yardstick),
      row('Its 11 × 5 grid of spots and volatilities', grid, 'Y', yardstick, TARGETS.grid),
      row('A flat book ten times as large', largeBook, LONGER, msOf(book), TARGETS.growth),
      row('One row of that book’s grid', largeRow, LONGER, msOf(gridRow), TARGETS.growth),
      { job: 'Peak memory for those two', score: { value: largeRow.peakMb, unit: 'MB', atMost: TARGETS.peakMb } },
      speedUp('The smaller flat book on two workers, in the service', alone.wallMs, book.wallMs),
      speedUp('Three such books on two workers, on the command line', arrayAlone, array),
      {
        job: 'From launch to the first figures of the larger book',
        score: { value: await launchMs(bench), unit: 'ms', atMost: TARGETS.launchMs },
      },
    ],
    notes: [
      `The service’s own thread takes ${duration(book.serviceMs)} of the flat book’s processor time (${serviceShare(book)}), and ${duration(grid.serviceMs)} of the grid’s (${serviceShare(grid)}).`,
    ],
  };
}

export const book: Section = { name: 'book', title: 'A book', needsScreens: true, run };
