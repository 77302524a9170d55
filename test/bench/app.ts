/** The app in Chromium: launch, the what-if sliders, and a long book. These are waits, so they are wall-clock times. */
import { frameTimes } from './app/scrolling.ts';
import { redraws, type Redraw } from './app/sliders.ts';
import { firstFigures, untilIdle, withWindow } from './app/window.ts';
import { benchBook, LISTED } from './book/holdings.ts';
import { storeBook } from './book/store.ts';
import { duration } from './report.ts';
import type { Bench, Findings, Row, Section } from './section.ts';
import { mean, median } from './timing.ts';

const LAUNCHES = 3;
const MOVES = 40;
const ROWS = 10_000;
const MOST_SCROLL_MS = 5000;
const LAUNCH_TARGET_MS = 2000;
/** Smooth is taken to mean that nineteen frames in twenty come at thirty a second or better. */
const FRAME_TARGET_MS = 34;
/** The sample book's options whose sliders are moved. The last has cash dividends and smiles. */
const SLID = [
  { kind: 'basket of two', label: 'Two-name protection', targetMs: 100 },
  { kind: 'spread of two', label: 'Outperformance', targetMs: 100 },
  { kind: 'real basket of five', label: 'Income basket', targetMs: 300 },
];
const LONG_BOOK_LABEL = 'Basket of two';

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

const timed = (job: string, ms: number, atMost: number): Row => ({ job, score: { value: ms, unit: 'ms', atMost } });

async function launch(bench: Bench): Promise<Findings> {
  const times: number[] = [];
  while (times.length < LAUNCHES) {
    await withWindow(bench.buildFolder, bench.temporaryFolder(), async (page, sinceLaunch) => {
      await firstFigures(page);
      times.push(sinceLaunch().wallMs);
    });
  }
  return { rows: [timed('From a first launch to the first option’s figures', median(times), LAUNCH_TARGET_MS)] };
}

function redrawFindings(kind: string, targetMs: number, timings: Redraw[]): Findings {
  const totals = timings.map(({ totalMs }) => totalMs);
  const service = duration(median(timings.map(({ serviceMs }) => serviceMs)));
  const page = duration(median(timings.map(({ totalMs, serviceMs }) => totalMs - serviceMs)));
  const final = duration(median(timings.map(({ finalMs }) => finalMs)));
  return {
    rows: [timed(`Redraw after a slider moves: ${kind}, 90th percentile`, quantile(totals, 0.9), targetMs)],
    notes: [
      `The median move of the ${kind} takes ${duration(median(totals))}: ${service} in the service, ${page} in the page. It is final after ${final}.`,
    ],
  };
}

function sliders(bench: Bench): Promise<Findings[]> {
  return withWindow(bench.buildFolder, bench.temporaryFolder(), async (page) => {
    await firstFigures(page);
    await untilIdle(page);
    const findings: Findings[] = [];
    for (const { kind, label, targetMs } of SLID) {
      findings.push(redrawFindings(kind, targetMs, await redraws(page, label, MOVES)));
    }
    return findings;
  });
}

function scrollFindings(frames: number[]): Findings {
  const job = `A frame while scrolling ${ROWS.toLocaleString('en-US')} rows that are being valued, 95th percentile`;
  const [rate, longest] = [Math.round(1000 / mean(frames)), duration(Math.max(...frames))];
  return {
    rows: [timed(job, quantile(frames, 0.95), FRAME_TARGET_MS)],
    notes: [`Scrolling averages ${rate} frames a second; the longest takes ${longest}.`],
  };
}

function longBook(bench: Bench): Promise<Findings[]> {
  const dataDir = bench.temporaryFolder();
  const positions = benchBook('flat', 1, ROWS / LISTED);
  const pairs = positions.filter(({ legs }) => legs.length === 2);
  storeBook(
    bench.buildFolder,
    dataDir,
    'Long book',
    'flat',
    [{ ...pairs[0], label: LONG_BOOK_LABEL }, ...positions].slice(0, ROWS),
  );
  return withWindow(bench.buildFolder, dataDir, async (page) => {
    await firstFigures(page);
    const scrolling = scrollFindings(await frameTimes(page, MOST_SCROLL_MS));
    const moves = (await redraws(page, LONG_BOOK_LABEL, MOVES / 2)).map(({ totalMs }) => totalMs);
    const isStillValuing = await page.getByText('Valuing the book').isVisible();
    const row: Row = {
      job: 'Redraw after a slider moves while those rows are valued, median',
      score: { value: median(moves), unit: 'ms' },
      fault: isStillValuing ? undefined : 'the valuation ended first',
    };
    return [scrolling, { rows: [row] }];
  });
}

export const app: Section = {
  name: 'app',
  title: 'In the app',
  needsScreens: true,
  async run(bench) {
    const all = [await launch(bench), ...(await sliders(bench)), ...(await longBook(bench))];
    return { rows: all.flatMap(({ rows }) => rows), notes: all.flatMap(({ notes = [] }) => notes) };
  },
};
