/** The one reader behind every import: from a file's bytes to rows of trimmed text. */
import { parse } from 'csv-parse/sync';
import type { ReadOptions } from '../api.ts';
import { messageOf } from '../errors.ts';
import { decode, type Decoded } from './decode.ts';
import { badFile } from './options.ts';

/** The comma is last because it also occurs inside the numbers of files that use one of the others. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 60;

export interface Row {
  /** Counts from 1. */
  line: number;
  cells: string[];
}

export interface Cell {
  line: number;
  text: string;
}

export interface Table extends Pick<Decoded, 'confirm'> {
  file: string;
  separator: string;
  /** Without the empty ones. */
  rows: Row[];
  options: ReadOptions;
}

function separatorOf(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) return declared[1];
  const lines = text.split(/\n+/, SAMPLE_LINES).map((line) => line.replace(/"[^"]*"/g, '_').trim());
  // A tab next to another separator is only padding.
  const bare = lines.map((line) => line.replace(/\s*([;|,])\s*/g, '$1'));
  const counts = SEPARATORS.map((separator) => bare.filter((line) => line.includes(separator)).length);
  const most = Math.max(...counts);
  return most === 0 ? ',' : SEPARATORS[counts.findIndex((count) => count > most / 2)];
}

/** Takes off padding, invisible marks, and the ="…" and ' with which spreadsheets keep a cell as text. */
function clean(cell: string): string {
  const trimmed = cell.replace(/[\u200b\u200e\u200f\ufeff]/g, '').trim();
  return trimmed.replace(/^=?"([^"]*)"$|^'([^']*)'?$/, '$1$2').trim();
}

export function readTable(file: string, bytes: Buffer, options: ReadOptions = {}): Table {
  const { text: raw, confirm } = decode(file, bytes, options.encoding);
  const text = raw.replace(/\r+\n?/g, (ending) => '\n'.repeat(ending.endsWith('\n') ? 1 : ending.length));
  const separator = separatorOf(text);
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: separator !== '\t',
      on_record(record: string[], { lines }) {
        const cells = record.map(clean);
        if (cells.some(Boolean)) rows.push({ line, cells });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    throw badFile(file, `cannot be read from line ${line}: ${messageOf(error)}`);
  }
  if (rows.length === 0) throw badFile(file, 'is empty.');
  return { file, separator, rows, options, confirm };
}

/** Full-width digits and signs, as East Asian keyboards type them, in their usual forms. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]+/g, (wide) => wide.normalize('NFKC'));
}

/** Can be walked more than once, and holds no copy of what may be millions of cells. */
export function cellsOf(rows: readonly Row[], columns: Iterable<number>): Iterable<Cell> {
  return {
    *[Symbol.iterator]() {
      for (const { line, cells } of rows) for (const column of columns) yield { line, text: cells.at(column) ?? '' };
    },
  };
}
