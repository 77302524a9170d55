/** Which of a portfolio's positions a file may be stating again. */
import { sameName } from '../../common/names.ts';
import { counted, listed } from '../../common/text.ts';
import type { Position, PositionTerms } from '../book/positions/api.ts';
import { keyWithout } from '../book/positions/key.ts';
import { spellingKey } from '../market/symbols/names.ts';
import { namedAccount } from './accounts.ts';
import type { ImportedRow, Overlap } from './api.ts';

/** Brokers show the last three or four digits of an account, and change how they mask the rest. */
const MASKED = /(?:\.{3}|…|X{3,}-?|\*{3,})(\d{3,})$/i;

export interface Arrival {
  /** The broker, or else the file's name. Empty for pasted text. */
  origin: string;
  accounts: string[];
  rows: ImportedRow[];
}

function isSameAccount(a: string, b: string): boolean {
  const endsLike = (masked: string, other: string): boolean => {
    const shown = MASKED.exec(masked)?.[1];
    return shown !== undefined && other.replace(/\D/g, '').endsWith(shown);
  };
  return sameName(a, b) || endsLike(a, b) || endsLike(b, a);
}

/** The same for any holding of one contract, whatever its size, label or method. */
function contractKey(terms: PositionTerms): string {
  if (terms.kind === 'shares') return keyWithout({ ...terms, name: spellingKey(terms.name) }, ['label', 'quantity']);
  const legs = terms.legs.map((leg) => keyWithout({ ...leg, name: spellingKey(leg.name) }, [])).sort();
  return keyWithout(terms, ['label', 'quantity', 'multiplier', 'method', 'accuracy', 'legs']) + legs.join();
}

type Held = Pick<Position, 'terms' | 'account'>;

/** A book may hold positions that were stored under "all accounts". */
function mayShareAccount(one: Held, other: Held): boolean {
  const [a, b] = [namedAccount(one.account), namedAccount(other.account)];
  return !a || !b || isSameAccount(a, b);
}

/** Whether any of `all` is the same contract, and not known to be in another account. */
function heldAmong(all: Held[]): (one: Held) => boolean {
  const byContract = Map.groupBy(all, ({ terms }) => contractKey(terms));
  return (one) => byContract.get(contractKey(one.terms))?.some((other) => mayShareAccount(one, other)) ?? false;
}

export function newRows(rows: ImportedRow[], positions: Position[]): ImportedRow[] {
  const isHeld = heldAmong(positions);
  return rows.filter((row) => !isHeld(row));
}

/** `origins` has the origin of each position that was imported, by its id. */
export function overlapOf(arrival: Arrival, book: Position[], origins: Map<number, string>): Overlap | null {
  const { origin, accounts, rows } = arrival;
  const isInFile = heldAmong(rows);
  const causeOf = (position: Position): string | undefined => {
    const { id, account } = position;
    if (account && accounts.some((other) => isSameAccount(account, other))) return `of account ${account}`;
    const mayBeSame = !namedAccount(account) || !accounts.some(namedAccount);
    if (origin !== '' && origins.get(id) === origin && mayBeSame) return `imported earlier from ${origin}`;
    return isInFile(position) ? 'in contracts that this file also holds' : undefined;
  };
  const byCause = Map.groupBy(book, causeOf);
  byCause.delete(undefined);
  if (byCause.size === 0) return null;
  const positions = [...byCause.values()].flat();
  const parts = [...byCause].map(([cause = '', some]) => `${counted(some.length, 'position')} ${cause}`);
  return {
    positions,
    newRows: newRows(rows, positions).length,
    message: `The portfolio already has ${listed(parts)}.`,
  };
}
