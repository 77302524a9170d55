/** The book as the screens hold it, while a valuation streams in. */
import type { Book, BookRow, OptionSummary, Position, PositionFigures } from '../service/types.ts';

export interface Line {
  position: Position;
  state: BookRow['state'];
  /** While `state` is `pending`, these are the last valuation's, if there was one. */
  figures: PositionFigures | null;
  option: OptionSummary | null;
  /** The figures answer to an earlier calibration or date. */
  stale: boolean;
  reason: string | null;
}

export interface Ledger extends Omit<Book, 'rows'> {
  lines: Line[];
  /** Each position's place among the lines, by its id. */
  places: Map<number, number>;
}

const isFinal = ({ state }: Line) => state !== 'pending' && state !== 'provisional';

function lineOf(row: BookRow, before: Line | undefined): Line {
  const line = { position: row.position, state: row.state, figures: null, option: null, stale: false, reason: null };
  if ('figures' in row) return { ...line, figures: row.figures, option: row.option };
  if ('reason' in row) return { ...line, reason: row.reason };
  const sameTerms = before?.figures && JSON.stringify(before.position.terms) === JSON.stringify(row.position.terms);
  return sameTerms ? { ...line, figures: before.figures, stale: true } : line;
}

/** Takes in the first message of `book.value`, which has every row. `before` are the lines that were on show. */
export function ledgerOf({ rows, ...rest }: Book, before: Line[]): Ledger {
  const earlier = new Map(before.map((line) => [line.position.id, line]));
  const lines = rows.map((row) => lineOf(row, earlier.get(row.position.id)));
  return { ...rest, lines, places: new Map(rows.map(({ position }, place) => [position.id, place])) };
}

/** Takes in a later message. A line that was already final stays the same object, so that nothing redraws it. */
export function withUpdate(ledger: Ledger, { rows, ...rest }: Book): Ledger {
  const lines = [...ledger.lines];
  for (const row of rows) {
    const place = ledger.places.get(row.position.id);
    if (place !== undefined && !isFinal(lines[place])) lines[place] = lineOf(row, lines[place]);
  }
  return { ...rest, lines, places: ledger.places };
}

export const haveSameOrder = (some: Line[], others: Line[]) =>
  some.length === others.length && some.every(({ position }, place) => position.id === others[place].position.id);

export const titleOf = ({ terms, description }: Position) => terms.label ?? description;

export interface Flag {
  label: string;
  tone: 'info' | 'warning' | 'danger' | 'plain';
}

/** What the holder, or the writer, must act on. */
export function exerciseFlag(option: OptionSummary | null, quantity: number): Flag | null {
  if (option?.exerciseNow) return { label: quantity < 0 ? 'Assignment due' : 'Exercise now', tone: 'danger' };
  return option?.exDateWarning ? { label: 'Ex-date ahead', tone: 'warning' } : null;
}

/** The one thing to say of a line. Doubt about its figures comes first, since every other flag rests on them. */
export function flagOf({ state, stale, option, position }: Line): Flag | null {
  if (stale) return { label: 'Stale', tone: 'warning' };
  if (state === 'pending') return { label: 'Valuing…', tone: 'plain' };
  if (state === 'provisional') return { label: 'Provisional', tone: 'info' };
  if (state === 'failed') return { label: 'Not valued', tone: 'danger' };
  if (state === 'expired') return { label: 'Expired', tone: 'plain' };
  const warned = option !== null && option.warnings.length > 0;
  return exerciseFlag(option, position.terms.quantity) ?? (warned ? { label: 'See warning', tone: 'plain' } : null);
}
