/** What the readers of positions have in common. */
import { quote } from '../../../src-engine/index.ts';
import type { Row } from '../../platform/tables/table.ts';
import type { ImportedRow, LeftOutRow } from './api.ts';

const LONGEST_EXCERPT = 60;

export interface Holding extends Omit<ImportedRow, 'description'> {
  /** The start of its row, as written. */
  text: string;
  /** Where the file tells it. */
  currency?: string;
}

/** A file of positions, read without regard to any portfolio. */
export interface Statement {
  layout: string;
  /** Missing for our own template and for a plain list. */
  broker?: string;
  /** Whether its names are the user's own, and are never respelt. */
  exactNames: boolean;
  accounts: string[];
  holdings: Holding[];
  leftOut: (LeftOutRow & { account?: string })[];
  warnings: string[];
}

/** Thrown while a row is read, to leave it out. The message is the reason. */
export class Omission extends Error {
  readonly kind: LeftOutRow['kind'];

  constructor(kind: LeftOutRow['kind'], reason: string) {
    super(reason);
    this.kind = kind;
  }
}

/** `rule` reads on from "it": "must be a number". */
export function badCell(heading: string, text: string, rule: string): Omission {
  return new Omission('bad', text === '' ? `${heading} is missing.` : `${heading} is ${quote(text)}: it ${rule}.`);
}

export function excerpt({ cells }: Row): string {
  const text = cells.filter(Boolean).join(', ').replaceAll('\n', ' ');
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT - 1)}…` : text;
}

/** The outcome of `read`, or why the row is left out. */
export function attempt<Outcome>(read: () => Outcome): Outcome | Omission {
  try {
    return read();
  } catch (error) {
    if (error instanceof Omission) return error;
    throw error;
  }
}

export const leftOutAt = (row: Row, { kind, message }: Omission): LeftOutRow => ({
  line: row.line,
  kind,
  text: excerpt(row),
  reason: message,
});

/** An unquoted separator inside a cell, as in 1,000, shifts every cell after it. */
export function assertFits(row: Row, header: Row): void {
  const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
  if (widthOf(row) <= Math.max(widthOf(header), header.cells.length - 1)) return;
  throw new Omission('bad', `It has ${widthOf(row)} cells under ${widthOf(header)} headings.`);
}
