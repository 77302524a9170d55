/** A comparison as lines of figures, with one cell for each book. */
import { longDate } from '../../src-main/common/dates.ts';
import {
  BY_POSITION,
  figureOf,
  PROFIT,
  TOTAL_MEASURES,
  totalOf,
  unitOf,
  type Keyed,
} from '../../src-main/common/measures.ts';
import { alphabetically } from '../../src-main/common/names.ts';
import { signed } from '../../src-main/common/numbers.ts';
import { titleOf } from '../book/lines.ts';
import type {
  DeskFigures,
  Hedge,
  Position,
  Profit,
  ProfitCell,
  ScenarioBook,
  ValuedScenarioRow,
} from '../service/types.ts';
import { detailOf, isWhatIf } from './terms-text.ts';

export interface Cell {
  /** Null where the book does not hold it, which counts as 0 in a difference. NaN where the figure is missing. */
  value: number | null;
  /** The numerical error of a profit. */
  error?: number;
  note?: string;
}

export interface Line {
  label: string;
  detail?: string;
  explanation?: string;
  badge?: string;
  decimals: number;
  cells: Cell[];
  /** It has no difference worth showing. */
  alone?: boolean;
}

export type Amount = Keyed<keyof (DeskFigures & Profit)>;
type ByName = Exclude<keyof Hedge, 'name'>;

export const isNoise = ({ pnl, error }: ProfitCell) => pnl !== 0 && Math.abs(pnl) <= error;
export const profitText = (cell: ProfitCell, decimals = 0) => (isNoise(cell) ? '≈ 0' : signed(cell.pnl, decimals));

export const AMOUNTS: Amount[] = [
  { ...PROFIT.pnl, key: 'pnl' },
  { ...BY_POSITION.value, key: 'value', meaning: 'Of what is still held.' },
  { ...PROFIT.cash, key: 'cash' },
  ...TOTAL_MEASURES.filter(({ key, kind }) => key !== 'value' && kind !== 'error'),
];

function cellOf(amounts: (DeskFigures & Profit)[], key: Amount['key']): Cell {
  if (amounts.length === 0) return { value: null };
  return { value: totalOf(amounts, key), ...(key === 'pnl' && { error: totalOf(amounts, 'pnlError') }) };
}

const amountsOf = ({ figures, cash, pnl, pnlError }: ValuedScenarioRow) => ({ ...figures, cash, pnl, pnlError });
export const valuedRows = ({ rows }: ScenarioBook) => rows.filter((row) => row.state === 'valued');

export function totalLine(books: ScenarioBook[], measure: Amount, currency: string): Line {
  const { key, label, meaning: explanation, decimals } = measure;
  const cells = books.map(({ totals }) => cellOf([totals], key));
  return { label, detail: unitOf(measure, currency), explanation, decimals, cells };
}

export function stateOf({ settlement, crossing }: ValuedScenarioRow): string | undefined {
  if (settlement) return `${settlement.kind === 'expired' ? 'Expires' : 'Exercised'} ${longDate(settlement.date)}`;
  return crossing ? { into: 'Into exercise', out: 'Out of exercise' }[crossing] : undefined;
}

/** Each book's valued rows, gathered under the key of their position, in the order that the keys first appear. */
export function gathered<Key>(books: ScenarioBook[], keyOf: (position: Position) => Key) {
  const groups = new Map<Key, { position: Position; rows: ValuedScenarioRow[][] }>();
  for (const [index, book] of books.entries()) {
    for (const row of valuedRows(book)) {
      const key = keyOf(row.position);
      const group = groups.get(key) ?? { position: row.position, rows: books.map(() => []) };
      group.rows[index].push(row);
      groups.set(key, group);
    }
  }
  return groups;
}

export function positionLines(books: ScenarioBook[], { key, decimals }: Amount): Line[] {
  return [...gathered(books, ({ id }) => id).values()].map(({ position, rows }) => ({
    label: titleOf(position),
    detail: detailOf(position),
    badge: isWhatIf(position) ? 'What-if' : undefined,
    decimals,
    cells: rows.map((own) => ({ ...cellOf(own.map(amountsOf), key), note: own.map(stateOf).at(0) })),
  }));
}

function underlyingOf({ terms }: Position): string {
  const names = terms.kind === 'shares' ? [terms.name] : terms.legs.map(({ name }) => name);
  return names.toSorted(alphabetically).join(' + ');
}

/** A value cannot be split among a basket's names, so each set of names is an underlying of its own. */
export function underlyingLines(books: ScenarioBook[], { key, decimals }: Amount): Line[] {
  return [...gathered(books, (position) => underlyingOf(position).toUpperCase()).values()]
    .map(({ position, rows }) => ({
      label: underlyingOf(position),
      decimals,
      cells: rows.map((own) => cellOf(own.map(amountsOf), key)),
    }))
    .sort((a, b) => alphabetically(a.label, b.label));
}

export function nameLines(books: ScenarioBook[], key: ByName, decimals: number): Line[] {
  const byName = books.map(({ hedges }) => new Map(hedges.map((hedge) => [hedge.name, figureOf(hedge, key)])));
  const names = [...new Set(byName.flatMap((figures) => [...figures.keys()]))].sort(alphabetically);
  return names.map((label) => ({
    label,
    decimals,
    cells: byName.map((figures) => ({ value: figures.get(label) ?? null })),
  }));
}

export function difference(cell: Cell, reference: Cell): ProfitCell {
  return { pnl: (cell.value ?? 0) - (reference.value ?? 0), error: (cell.error ?? 0) + (reference.error ?? 0) };
}
