/** From a table to its quotes. The vendor's own implied volatilities, Greeks and last prices are not read. */
import { quote } from '../../../../src-engine/index.ts';
import { calendarIn, daysBetween, type IsoDate } from '../../../common/dates.ts';
import type { BadRow } from '../../../platform/tables/api.ts';
import { isSummary } from '../../../platform/tables/dated-rows.ts';
import { dateReader } from '../../../platform/tables/dates.ts';
import { isMissing, isNumber, numberReader } from '../../../platform/tables/numbers.ts';
import { badFile } from '../../../platform/tables/options.ts';
import { cellsOf, narrowed, type Row, type Table } from '../../../platform/tables/table.ts';
import { ADJUSTED_ROOT, underlyingOf } from '../symbols/names.ts';
import { lastTradingDay, parseRight, type OccSymbol } from '../symbols/occ.ts';
import type { ListedQuote } from './api.ts';
import { chainLayout, type ChainLayout, type Columns, type Field } from './layout.ts';
import { parseChainSymbol, type ChainSymbol } from './symbols.ts';
import { readTitle, type Title } from './title.ts';

/** The whole of SPX, the largest chain, has about 30,000. */
const MOST_QUOTES = 100_000;
const newYorkDate = calendarIn('America/New_York');

export interface FileQuote extends ListedQuote {
  /** Both are empty if the file names no underlying. */
  root: string;
  name: string;
  /** Whether it delivers the usual hundred shares. */
  standard: boolean;
  idle: boolean;
  lastTrade?: IsoDate;
  quoteDate?: IsoDate;
  spot?: number;
  title: Title;
  /** Every day that its file's rows give, read or not. */
  fileDays: IsoDate[];
  exchange?: string;
}

type Text = (field: Field) => string;

class BadCell extends Error {}

class Reader {
  readonly number: (text: string) => number | undefined;
  readonly date: (text: string) => IsoDate | undefined;

  constructor(table: Table, { body, sides }: ChainLayout) {
    const cells = (...fields: Field[]) =>
      cellsOf(body, new Set(sides.flatMap((columns) => fields.flatMap((field) => columns[field] ?? []))));
    this.number = numberReader(table, cells('bid', 'ask', 'strike', 'spot'));
    // Beside a symbol, the expiry column is not needed and so raises no question.
    const expiry: Field[] = sides[0].symbol === undefined ? ['expiry'] : [];
    this.date = dateReader(table, cells('lastTrade', 'quoteDate', ...expiry));
  }

  /** Zero where the cell is empty. */
  amount(label: string, text: string): number {
    const value = isMissing(text) ? 0 : this.number(text);
    if (value !== undefined && value >= 0 && !text.includes('%')) return value;
    throw new BadCell(`${label} is ${quote(text)}: it must be a number, 0 or more`);
  }

  day(label: string, text: string): IsoDate | undefined {
    const day = this.date(text);
    if (day !== undefined || isMissing(text) || /^nat$/i.test(text)) return day;
    throw new BadCell(`${label} is ${quote(text)}: it must be a date`);
  }
}

/** A time with its offset from UTC may be written as of the next day, in a zone far to the east. */
function dayInNewYork(text: string): IsoDate | undefined {
  const hasOffset = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d.*(Z|[-+]\d\d:?\d\d)$/.test(text);
  // Midnight in UTC stands for a whole day.
  const instant = hasOffset && !/[ T]00:00(:00)?(Z|\+00:?00)$/.test(text) ? Date.parse(text) : NaN;
  return Number.isNaN(instant) ? undefined : newYorkDate(instant);
}

function contractInSymbol(text: Text, read: Reader): ChainSymbol {
  const contract = parseChainSymbol(text('symbol'));
  if (!contract) throw new BadCell(`The symbol is ${quote(text('symbol'))}: it must be like XYZ270115C00055000`);
  const strike = read.amount('Strike', text('strike'));
  if (strike === 0 || Math.abs(strike - contract.strike) < 0.01) return contract;
  throw new BadCell(`Strike is ${quote(text('strike'))}: it disagrees with the symbol ${text('symbol')}`);
}

function contractInColumns(text: Text, read: Reader): OccSymbol {
  const right = parseRight(text('right'));
  const strike = read.amount('Strike', text('strike'));
  const expiry = read.day('Expiry', text('expiry'));
  if (!right) throw new BadCell(`Type is ${quote(text('right'))}: it must be put or call`);
  if (strike === 0) throw new BadCell(`Strike is ${quote(text('strike'))}: it must be above 0`);
  if (!expiry) throw new BadCell('Expiry is missing');
  return { root: text('underlying').toUpperCase(), right, strike, expiry: lastTradingDay(expiry) };
}

function quoteIn(text: Text, columns: Columns, read: Reader): Omit<FileQuote, 'file' | 'line' | 'title' | 'fileDays'> {
  const hasSymbol = columns.symbol !== undefined;
  const contract = hasSymbol ? contractInSymbol(text, read) : contractInColumns(text, read);
  const adjusted = hasSymbol ? ADJUSTED_ROOT.exec(contract.root) : null;
  const lastTrade = dayInNewYork(text('lastTrade')) ?? read.day('The last trade', text('lastTrade'));
  if (lastTrade && daysBetween(contract.expiry, lastTrade) > 1) {
    throw new BadCell(`The last trade is ${quote(text('lastTrade'))}: it must not be after the expiry`);
  }
  return {
    ...contract,
    name: underlyingOf(adjusted?.[1] ?? contract.root),
    standard: !adjusted && /^(regular\W*|100(\.0*)?|)$/i.test(narrowed(text('size'))),
    bid: read.amount('Bid', text('bid')),
    ask: read.amount('Ask', text('ask')),
    idle: columns.openInterest !== undefined && !/[1-9]/.test(narrowed(text('volume') + text('openInterest'))),
    lastTrade,
    quoteDate: read.day('The quote date', text('quoteDate')),
    spot: read.amount('Spot', text('spot')) || undefined,
  };
}

/** A note, a heading between tables, or the empty half of a row. */
function holdsNoQuote(text: Text): boolean {
  return !parseChainSymbol(text('symbol')) && !isNumber(text('bid')) && !isNumber(text('ask'));
}

/** Of a file of several days, only the rows of the day wanted, or else of the last. A bad date stays, to be reported. */
function rowsOfDay({ body, sides }: ChainLayout, read: Reader, wanted?: IsoDate): { rows: Row[]; days: IsoDate[] } {
  const textOf = ({ cells }: Row): string => cells[sides[0].quoteDate ?? -1] ?? '';
  const dayOf = new Map([...new Set(body.map(textOf))].map((text) => [text, read.date(text)]));
  const days = [...new Set(dayOf.values())].filter((day) => day !== undefined).sort();
  const kept = days.find((day) => day === wanted) ?? days.at(-1);
  return { rows: body.filter((row) => (dayOf.get(textOf(row)) ?? kept) === kept), days };
}

/** Cboe's older files may list each exchange's quote beside the best of all. Failing that, the first exchange's serve. */
function ofOneExchange(quotes: FileQuote[]): FileQuote[] {
  const byRoot = Map.groupBy(quotes, ({ root }) => root);
  const chosen = new Map([...byRoot].map(([root, own]) => [root, (own.find((it) => !it.exchange) ?? own[0]).exchange]));
  return quotes.filter(({ root, exchange }) => exchange === chosen.get(root));
}

export function readChain(table: Table, day?: IsoDate): { quotes: FileQuote[]; badRows: BadRow[] } {
  const { file } = table;
  const layout = chainLayout(table);
  if (!layout) throw badFile(file, 'is not an option chain: no header has a contract’s symbol, a bid and an ask.');
  const read = new Reader(table, layout);
  const { rows, days: fileDays } = rowsOfDay(layout, read, day);
  const count = rows.length * layout.sides.length;
  if (count > MOST_QUOTES) throw badFile(file, `has ${count} quotes: the limit is ${MOST_QUOTES}.`);
  const title = readTitle(layout.above, layout.body.at(-1), read.number);
  const quotes: FileQuote[] = [];
  const badRows: BadRow[] = [];
  const readSide = (row: Row, columns: Columns): void => {
    const { line, cells } = row;
    const text: Text = (field) => (field in columns ? cells[columns[field] ?? -1] : columns.fixed[field]) ?? '';
    if (holdsNoQuote(text)) return;
    try {
      if (cells.slice(layout.header.cells.length).some(Boolean) || cells.length <= (columns.ask ?? 0)) {
        throw new BadCell(`It has ${cells.length} cells, and the header has ${layout.header.cells.length}`);
      }
      quotes.push({ file, line, title, fileDays, ...quoteIn(text, columns, read) });
    } catch (error) {
      if (!(error instanceof BadCell)) throw error;
      if (!isSummary(row)) badRows.push({ file, line, message: `${error.message}.` });
    }
  };
  for (const row of rows) for (const columns of layout.sides) readSide(row, columns);
  for (const name of new Set(quotes.map(({ root }) => root))) table.confirm(name);
  if (quotes.length > 0) return { quotes: ofOneExchange(quotes), badRows };
  throw badFile(file, `has no quotes.${badRows.length > 0 ? ` Line ${badRows[0].line}: ${badRows[0].message}` : ''}`);
}
