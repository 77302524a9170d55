/**
 * A section's findings as Markdown, laid out so that it also reads well in a terminal. The console judges each row
 * against its target; the manual gives only what was measured.
 */
import { KINDS } from './measure.ts';
import type { Effort, Findings, Row, Score, Unit } from './section.ts';

/** Below this, a figure is written with an exponent. */
const SMALL = 0.01;
/** The numbers of names whose times the README shows. */
const HEADLINE_SIZES = [1, 2, 5, 10, 50];

export function figure(value: number, digits = 3): string {
  if (value !== 0 && Math.abs(value) < SMALL) return value.toExponential(digits - 1);
  return value.toLocaleString('en-US', { maximumSignificantDigits: digits });
}

export function duration(ms: number): string {
  if (ms < 1) return `${figure(1000 * ms)} µs`;
  return ms < 1000 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`;
}

const isRatio = (unit: Unit): boolean => unit.startsWith('×');

function amount(value: number, unit: Unit): string {
  if (unit === 'Y' && value < 1) return `Y/${figure(1 / value)}`;
  return `${figure(value)}${isRatio(unit) ? '' : ' '}${unit}`;
}

function target({ atMost, atLeast, unit }: Score): string | undefined {
  const limit = (value: number): string => (isRatio(unit) ? `${figure(value)}×` : amount(value, unit));
  if (atMost !== undefined) return `≤ ${limit(atMost)}`;
  return atLeast === undefined ? undefined : `≥ ${limit(atLeast)}`;
}

/** Undefined for a row with no target and no fault. */
export function verdict({ score, fault }: Row): string | undefined {
  if (fault) return `missed: ${fault}`;
  if (!score || !target(score)) return undefined;
  const { value, atMost = Infinity, atLeast = -Infinity } = score;
  return value <= atMost && value >= atLeast ? 'met' : 'missed';
}

interface Column<Entry> {
  heading: string;
  /** Words are aligned on the left, and figures on the right. */
  words?: boolean;
  cell: (entry: Entry) => string | undefined;
}

/** Columns that no entry fills are left out. */
function table<Entry>(columns: Column<Entry>[], entries: Entry[]): string {
  const filled = columns
    .filter(({ cell }) => entries.some(cell))
    .map(({ heading, words, cell }) => {
      const texts = [heading, ...entries.map((entry) => cell(entry) ?? '')];
      const width = Math.max(...texts.map(({ length }) => length));
      const padded = texts.map((text) => (words ? text.padEnd(width) : text.padStart(width)));
      return padded.toSpliced(1, 0, (words ? '' : ':').padStart(width, '-'));
    });
  return filled[0].map((_, line) => `| ${filled.map((column) => column[line]).join(' | ')} |`).join('\n');
}

const timeOf = (effort?: Effort): string | undefined => effort && duration(effort.ms);
const errorOf = (effort?: Effort): string | undefined => effort?.error?.toExponential(1);
const scoreOf = ({ score }: Row): string | undefined => score && amount(score.value, score.unit);

const EFFORTS: Column<Row>[] = [
  { heading: 'Job', words: true, cell: ({ job }) => job },
  { heading: 'Time', cell: ({ ours, score }) => timeOf(score?.unit === 'ms' ? { ms: score.value } : ours) },
  { heading: 'Error', cell: ({ ours }) => errorOf(ours) },
  { heading: "QuantLib's time", cell: ({ quantLib }) => timeOf(quantLib) },
  { heading: "QuantLib's error", cell: ({ quantLib }) => errorOf(quantLib) },
];

const LAYOUTS = {
  console: [
    ...EFFORTS,
    { heading: 'Measured', cell: scoreOf },
    { heading: 'Target', cell: ({ score }) => score && target(score) },
    { heading: 'Result', words: true, cell: verdict },
  ],
  manual: [
    ...EFFORTS,
    { heading: 'Memory', cell: (row) => (row.score?.unit === 'MB' ? scoreOf(row) : undefined) },
    { heading: 'Ratio', words: true, cell: (row) => (row.score && isRatio(row.score.unit) ? scoreOf(row) : undefined) },
    { heading: 'Caution', words: true, cell: ({ fault }) => fault },
  ],
} satisfies Record<string, Column<Row>[]>;

export function markdown({ rows, notes = [] }: Findings, layout: keyof typeof LAYOUTS): string {
  const text = table(LAYOUTS[layout], rows);
  return notes.length > 0 ? `${text}\n\n${notes.join('\n')}` : text;
}

/** The README's table of times. Each size has a row for each of `KINDS`. */
export function timesBySize(market: string, sizes: { names: number; rows: Row[] }[]): string {
  const columns = sizes
    .filter(({ names }) => HEADLINE_SIZES.includes(names))
    .map(({ names, rows }) => ({
      heading: `${names} ${names === 1 ? 'name' : 'names'}`,
      cell: (kind: number) => timeOf(rows[kind].ours),
    }));
  return table([{ heading: market, words: true, cell: (kind) => KINDS[kind][0] }, ...columns], [...KINDS.keys()]);
}
