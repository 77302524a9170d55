/** A report's table: columns that say what their figures are and how they are shown, and rows at full precision. */
import type { ReportFormat } from './api.ts';

/** What a figure can be about. Each is a column of the CSV file. */
export const DIMENSIONS = ['scenario', 'position_id', 'position', 'name', 'against', 'date'] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** A number is a count of decimals. `plain` has as many as the figure does, and `error` two digits. */
export type Format = number | 'plain' | 'error' | 'percent' | 'move' | 'date' | 'text';

/** Null is an empty cell. */
export type Value = string | number | null;

/** A missing figure leaves its cell empty. */
export const orEmpty = <Given>(value: Given): Given | null => (Number.isNaN(value) ? null : value);

export interface Heading {
  /** Its name in the CSV file: a dimension, or else a measure. */
  key: string;
  label: string;
  unit?: string;
  format: Format;
  /** What all of the column's figures are about, as in a matrix. */
  about?: Partial<Record<Dimension, string>>;
  /** On a page it is a second line of the column before it, or is not shown at all. */
  onPage?: 'beneath' | 'hidden';
  /** Its cells are sentences of the service's, not names or labels of the user's. */
  sentences?: true;
}

export interface Column<Item> extends Heading {
  value: (item: Item) => Value;
  /** A profit's numerical error. One that is no larger prints as "≈ 0". */
  noise?: (item: Item) => number;
  total?: Value;
}

export interface TableHeading {
  /** Its name in the CSV file. */
  key: string;
  /** Also its sheet's name, so at most 31 characters. */
  title: string;
  explanation: string;
  /** What to say if it has no rows. */
  empty?: string;
  /** Every format by default. */
  formats?: ReportFormat[];
  /** It is a symmetric matrix after its first column, so a page shows the lower triangle. */
  symmetric?: boolean;
}

export interface Row {
  values: Value[];
  /** The columns whose figures are within their error of zero. */
  noisy: number[];
}

export interface Table extends TableHeading {
  columns: Heading[];
  rows: Row[];
  total: Value[] | null;
}

export const isDimension = (key: string): key is Dimension => (DIMENSIONS as readonly string[]).includes(key);
export const isIn = (format: ReportFormat) => (table: Table) => table.formats?.includes(format) ?? true;
export const isNumeric = ({ format }: Heading): boolean => format !== 'text' && format !== 'date';

/** How many of the first columns say what a row is about. */
export function keyCount(columns: Heading[]): number {
  const count = columns.findIndex(({ key }) => !isDimension(key));
  return count < 0 ? columns.length : count;
}

export function table<Item>(heading: TableHeading, items: readonly Item[], columns: Column<Item>[]): Table {
  const rows = items.map((item): Row => {
    const values = columns.map((column) => orEmpty(column.value(item)));
    const noisy = columns.flatMap(({ noise }, i) =>
      noise && typeof values[i] === 'number' && values[i] !== 0 && Math.abs(values[i]) <= noise(item) ? [i] : [],
    );
    return { values, noisy };
  });
  const hasTotal = columns.some(({ total }) => typeof total === 'number');
  return { ...heading, columns, rows, total: hasTotal ? columns.map(({ total }) => orEmpty(total ?? null)) : null };
}

export function textColumn<Item>(key: string, label: string, value: (item: Item) => Value): Column<Item> {
  return { key, label, format: 'text', value };
}

export const inSentences = <Item>(column: Column<Item>): Column<Item> => ({ ...column, sentences: true });
export const hidden = <Item>(column: Column<Item>): Column<Item> => ({ ...column, onPage: 'hidden' });
export const beneath = <Item>(column: Column<Item>): Column<Item> => ({ ...column, onPage: 'beneath' });
