/** Finding a table's header among its titles. */
import type { Row, Table } from './table.ts';

/** Titles and notes above a header are never longer than this. */
const MOST_TITLE_ROWS = 60;

/** A heading in lower case, with its punctuation as single spaces: "Adj. Close*" is "adj close". */
export function words(heading = ''): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export interface Headed {
  header: Row;
  /** The header's cells, as `words`. */
  headings: string[];
  above: Row[];
  /** The rows under the header, less any that repeat it. */
  body: Row[];
}

/** Splits a table at the first row whose cells, as `words`, pass the test. */
export function splitAtHeader({ rows }: Table, isHeader: (headings: string[]) => boolean): Headed | undefined {
  const index = rows.slice(0, MOST_TITLE_ROWS).findIndex(({ cells }) => isHeader(cells.map((cell) => words(cell))));
  if (index < 0) return undefined;
  const header = rows[index];
  return {
    header,
    headings: header.cells.map((cell) => words(cell)),
    above: rows.slice(0, index),
    body: rows.slice(index + 1).filter(({ cells }) => header.cells.some((cell, column) => cell !== cells[column])),
  };
}
