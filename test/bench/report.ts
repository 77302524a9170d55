/** A section's findings as Markdown, laid out so that it also reads well in a terminal. */
import type { Effort, Findings, Row, Score, Unit } from './section.ts';

/** Below this, a figure is written with an exponent. */
const SMALL = 0.01;

export function figure(value: number, digits = 3): string {
  if (value !== 0 && Math.abs(value) < SMALL) return value.toExponential(digits - 1);
  return value.toLocaleString('en-US', { maximumSignificantDigits: digits });
}

export function duration(ms: number): string {
  if (ms < 1) return `${figure(1000 * ms)} µs`;
  return ms < 1000 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`;
}

function amount(value: number, unit: Unit): string {
  if (unit === 'Y' && value < 1) return `Y/${figure(1 / value)}`;
  return unit === '×' || unit === '%' ? `${figure(value)}${unit}` : `${figure(value)} ${unit}`;
}

function target({ atMost, atLeast, unit }: Score): string | undefined {
  if (atMost !== undefined) return `≤ ${amount(atMost, unit)}`;
  return atLeast === undefined ? undefined : `≥ ${amount(atLeast, unit)}`;
}

/** Undefined for a row with no target and no fault. */
export function verdict({ score, fault }: Row): string | undefined {
  if (fault) return `missed: ${fault}`;
  if (!score || !target(score)) return undefined;
  const { value, atMost = Infinity, atLeast = -Infinity } = score;
  return value <= atMost && value >= atLeast ? 'met' : 'missed';
}

const timeOf = (effort?: Effort): string | undefined => effort && duration(effort.ms);
const errorOf = (effort?: Effort): string | undefined => effort?.error?.toExponential(1);

const COLUMNS: { heading: string; words?: boolean; cell: (row: Row) => string | undefined }[] = [
  { heading: 'Job', words: true, cell: ({ job }) => job },
  { heading: 'Time', cell: ({ ours }) => timeOf(ours) },
  { heading: 'Error', cell: ({ ours }) => errorOf(ours) },
  { heading: "QuantLib's time", cell: ({ quantLib }) => timeOf(quantLib) },
  { heading: "QuantLib's error", cell: ({ quantLib }) => errorOf(quantLib) },
  { heading: 'Measured', cell: ({ score }) => score && amount(score.value, score.unit) },
  { heading: 'Target', cell: ({ score }) => score && target(score) },
  { heading: 'Result', words: true, cell: verdict },
];

/** Columns that no row fills are left out. */
function table(rows: Row[]): string {
  const columns = COLUMNS.filter(({ cell }) => rows.some(cell)).map(({ heading, words, cell }) => {
    const texts = [heading, ...rows.map((row) => cell(row) ?? '')];
    const width = Math.max(...texts.map(({ length }) => length));
    const padded = texts.map((text) => (words ? text.padEnd(width) : text.padStart(width)));
    return padded.toSpliced(1, 0, (words ? '' : ':').padStart(width, '-'));
  });
  return columns[0].map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}

export function markdown({ rows, notes = [] }: Findings): string {
  return notes.length > 0 ? `${table(rows)}\n\n${notes.join('\n')}` : table(rows);
}
