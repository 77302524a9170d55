/**
 * The columns of an option chain. Cboe puts a call and a put on each row, under the same headings twice; yfinance and
 * Yahoo's pages have a row for each contract.
 */
import { splitAtHeader, type Headed } from '../tables/headings.ts';
import type { Table } from '../tables/table.ts';

/** Matched against a heading in lower case, without spaces or punctuation. */
const HEADINGS = {
  symbol: /^(calls|puts|contractsymbol|contractname|contract|optionsymbol|occsymbol)$/,
  bid: /^bid(price)?$/,
  ask: /^(ask|offer)(price)?$/,
  volume: /^(volume|vol)$/,
  openInterest: /^(openinterest|openint|oi)$/,
  lastTrade: /^lasttrade(date|time)/,
  size: /^contractsize$/,
  strike: /^strike(price)?$/,
  expiry: /^(expiry|expiration)(date)?$/,
  right: /^(type|optiontype|right|putcall|callput)$/,
  underlying: /^(underlying|underlyingsymbol|ticker)$/,
  spot: /^(spot|spotprice|underlyingprice|underlyinglast|stockprice)$/,
  quoteDate: /^(quotedate|asof|asofdate|snapshotdate)$/,
};

export type Field = keyof typeof HEADINGS;
/** Where one contract's fields are in a row. */
export type Columns = Partial<Record<Field, number>>;

/** In Cboe's layout these stand once, for both the call and the put. */
const SHARED: Field[] = ['strike', 'expiry', 'underlying', 'spot', 'quoteDate'];

export interface ChainLayout extends Headed {
  /** One for each contract in a row. */
  sides: Columns[];
}

/** Where a heading stands twice, its first column goes with the first symbol and its second with the second. */
function sidesOf(headings: string[]): Columns[] {
  const bare = headings.map((heading) => heading.replaceAll(' ', ''));
  const count = bare.includes('calls') && bare.includes('puts') ? 2 : 1;
  const sides = Array.from({ length: count }, (): Columns => ({}));
  for (const field of Object.keys(HEADINGS) as Field[]) {
    const found = [...bare.keys()].filter((column) => HEADINGS[field].test(bare[column]));
    const isShared = SHARED.includes(field) && found.length === 1;
    if (!isShared && found.length < count) continue;
    for (const [side, columns] of sides.entries()) columns[field] = found[isShared ? 0 : side];
  }
  return sides;
}

function isComplete(columns: Columns): boolean {
  const has = (...fields: Field[]): boolean => fields.every((field) => columns[field] !== undefined);
  return has('bid', 'ask') && (has('symbol') || has('strike', 'expiry', 'right'));
}

export function chainLayout(table: Table): ChainLayout | undefined {
  const headed = splitAtHeader(table, (headings) => sidesOf(headings).every(isComplete));
  return headed && { ...headed, sides: sidesOf(headed.headings) };
}

export function isChain(table: Table): boolean {
  return chainLayout(table) !== undefined;
}
