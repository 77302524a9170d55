/** The one reader behind every import: from a file's bytes to rows of trimmed text. */
import { parse } from 'csv-parse/sync';
import { messageOf } from '../errors.ts';
import type { FileBytes, ReadOptions } from './api.ts';
import { decode, type Decoded } from './decode.ts';
import { assertFewEnough, assertWithinLimit, badFile } from './options.ts';
import { isWorkbook, readWorkbook } from './workbook.ts';

/** The comma is last because it also occurs inside the numbers of files that use one of the others. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_LINES = 60;

export interface Row {
  /** Counts from 1. */
  line: number;
  cells: string[];
  /** The cells with only their padding taken off, where `cells` has lost quotes or marks too. */
  raw?: string[];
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

/** Bars are part of a symbol, as in `XYZ|20270115|95.00C`, if a header without them has the commas of the rows with them. */
function areBarsInCells(lines: string[]): boolean {
  const { barred = [], plain = [] } = Object.groupBy(lines, (line) => (line.includes('|') ? 'barred' : 'plain'));
  const widthOf = (line: string): number => line.split(',').length;
  const widths = barred.map(widthOf);
  return plain.map(widthOf).some((own) => own > 3 && widths.filter((it) => it === own).length > widths.length / 2);
}

function separatorOf(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) return declared[1];
  const lines = text.split(/\n+/, SAMPLE_LINES).map((line) => line.replace(/"[^"]*"/g, '_').trim());
  // A tab next to another separator is only padding.
  const bare = lines.map((line) => line.replace(/\s*([;|,])\s*/g, '$1'));
  const candidates = SEPARATORS.filter((separator) => separator !== '|' || !areBarsInCells(bare));
  const counts = candidates.map((separator) => bare.filter((line) => line.includes(separator)).length);
  const most = Math.max(...counts);
  return most === 0 ? ',' : candidates[counts.findIndex((count) => count > most / 2)];
}

/** Takes off padding, invisible marks, and the ="…" and ' with which spreadsheets keep a cell as text. */
function clean(cell: string): string {
  const trimmed = cell.replace(/[\u200b\u200e\u200f\ufeff]/g, '').trim();
  return trimmed.replace(/^=?"([^"]*)"$|^'([^']*)'?$/, '$1$2').trim();
}

function rowOf(line: number, record: string[]): Row {
  const cells = record.map(clean);
  const isPlain = record.every((cell, column) => cell.trim() === cells[column]);
  return isPlain ? { line, cells } : { line, cells, raw: record.map((cell) => cell.trim()) };
}

/** The size of a table, roughly, in a small part of the time that parsing it takes. */
function measure(text: string, separator: string): { lines: number; widest: number } {
  let [lines, widest, cells] = [0, 1, 1];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === separator) widest = Math.max(widest, ++cells);
    else if (text[at] === '\n') {
      lines++;
      cells = 1;
    }
  }
  return { lines, widest };
}

function readText(file: string, bytes: Buffer, options: ReadOptions): Table {
  const { text: raw, confirm } = decode(file, bytes, options.encoding);
  const text = raw.replace(/\r+\n?/g, (ending) => '\n'.repeat(ending.endsWith('\n') ? 1 : ending.length));
  const separator = separatorOf(text);
  const { lines, widest } = measure(text, separator);
  assertFewEnough(file, 'rows', lines);
  assertFewEnough(file, 'columns', widest);
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: separator !== '\t',
      on_record(record: string[], context) {
        const row = rowOf(line, record);
        if (row.cells.some(Boolean)) rows.push(row);
        line = context.lines + 1;
        return null;
      },
    });
  } catch (error) {
    throw badFile(file, `cannot be read from line ${line}: ${messageOf(error)}`);
  }
  return { file, separator, rows, options, confirm };
}

async function readSheet(file: string, bytes: Buffer, options: ReadOptions): Promise<Table> {
  const rows = (await readWorkbook(file, bytes, options.sheet))
    .map((cells, index) => rowOf(index + 1, cells))
    .filter(({ cells }) => cells.some(Boolean));
  assertFewEnough(file, 'columns', rows.at(0)?.cells.length ?? 0);
  return { file, separator: '\t', rows, options, confirm: () => undefined };
}

/** Delimited text or an XLSX workbook, whatever the file is called. */
export async function readTable(file: string, bytes: Buffer, options: ReadOptions = {}): Promise<Table> {
  assertWithinLimit([bytes.length]);
  const table = isWorkbook(bytes) ? await readSheet(file, bytes, options) : readText(file, bytes, options);
  if (table.rows.length === 0) throw badFile(file, 'is empty.');
  return table;
}

export async function readTables(files: FileBytes[], options?: ReadOptions): Promise<Table[]> {
  assertWithinLimit(files.map(({ base64 }) => Buffer.byteLength(base64, 'base64')));
  const tables = [];
  for (const { name, base64 } of files) tables.push(await readTable(name, Buffer.from(base64, 'base64'), options));
  return tables;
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
