/**
 * The columns of an option chain. Some have a row for each contract. Others put a call and a put on each row, under the
 * same headings twice, as Cboe does, or under headings marked with the right, as OptionsDX does with `C_BID`.
 */
import type { IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import { parseDate } from '../../../platform/tables/dates.ts';
import { splitAtHeader, type Headed } from '../../../platform/tables/headings.ts';
import { badFile } from '../../../platform/tables/options.ts';
import type { Table } from '../../../platform/tables/table.ts';
import { parseChainSymbol } from './symbols.ts';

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
  expiry: /^((expiry|expiration)(date)?|exp(ire)?date|expires)$/,
  right: /^(type|optiontype|right|putcall|callput)$/,
  underlying: /^(underlying|underlyingsymbol|ticker)$/,
  spot: /^(spot|spotprice|underlyingprice|underlyinglast|stockprice)$/,
  quoteDate: /^(quotedate|asof|asofdate|snapshotdate|datadate)$/,
};
/** `C_BID`, `Bid Call`, or run together as `CBid`. A bare `Calls` or `Puts` heads that right's symbols. */
const RIGHTS = [
  { right: 'call', mark: /^(c|calls?)( |(?=bid|ask))| (c|calls?)$/ },
  { right: 'put', mark: /^(p|puts?)( |(?=bid|ask))| (p|puts?)$/ },
] as const;
/** Barchart's download of one expiry has its terms only in its name: `xyz-options-exp-2027-01-15-monthly-…`. */
const NAMED_TERMS = /^\$?([a-z][a-z\d.]*)-(?:options|volatility-greeks)-exp-(\d{4}-\d\d-\d\d)-/i;
const SAMPLE_ROWS = 100;

export type Field = keyof typeof HEADINGS;
/** Where one contract's fields are in a row, and the text of those that no column holds. */
export type Columns = Partial<Record<Field, number>> & { fixed: Partial<Record<Field, string>> };

/** Where a row has a call and a put, these may stand once for both. */
const SHARED: Field[] = ['strike', 'expiry', 'underlying', 'spot', 'quoteDate'];

export interface ChainLayout extends Headed {
  /** One for each contract in a row. */
  sides: Columns[];
}

function termsInName(file: string): { underlying?: string; expiry?: IsoDate } {
  const match = NAMED_TERMS.exec(file);
  return match ? { underlying: match[1], expiry: parseDate(match[2], 'mdy') } : {};
}

/** `Symbol` may head contracts or their underlying, and `Date` is the day of the quotes only beside an expiry. */
function bareHeadings({ rows }: Table, headings: string[]): string[] {
  const bare = headings.map((heading) => heading.replaceAll(' ', ''));
  const has = (field: Field): boolean => bare.some((heading) => HEADINGS[field].test(heading));
  return bare.map((heading, column) => {
    if (heading === 'date' && has('expiry') && !has('quoteDate')) return 'quotedate';
    if (heading !== 'symbol' || has('symbol') || bare.some((each) => /^(quantity|qty)/.test(each))) return heading;
    const namesContracts = rows.slice(0, SAMPLE_ROWS).some(({ cells }) => parseChainSymbol(cells.at(column) ?? ''));
    return namesContracts ? 'contract' : has('underlying') ? heading : 'underlying';
  });
}

/** Where a heading stands twice, its first column goes with the first contract and its second with the second. */
function columnsIn(bare: string[], count: number, fixed: Columns['fixed']): Columns[] {
  const sides = Array.from({ length: count }, (): Columns => ({ fixed }));
  for (const field of Object.keys(HEADINGS) as Field[]) {
    const found = [...bare.keys()].filter((column) => HEADINGS[field].test(bare[column]));
    const isShared = SHARED.includes(field) && found.length === 1;
    if (!isShared && found.length < count) continue;
    for (const [side, columns] of sides.entries()) columns[field] = found[isShared ? 0 : side];
  }
  return sides;
}

function sidesOf(table: Table, headings: string[]): Columns[] {
  const fixed = termsInName(table.file);
  const marked = RIGHTS.flatMap(({ right, mark }) => {
    if (!headings.some((heading) => mark.test(heading) && /\bbid\b/.test(heading.replace(mark, '')))) return [];
    const otherSymbols = right === 'call' ? 'puts' : 'calls';
    const own = headings.map((heading) => (heading === otherSymbols ? '' : heading.replace(mark, '')));
    return columnsIn(bareHeadings(table, own), 1, { ...fixed, right });
  });
  if (marked.length > 0) return marked;
  const bare = bareHeadings(table, headings);
  const isTwice = (field: Field): boolean => bare.filter((heading) => HEADINGS[field].test(heading)).length === 2;
  const namesRight = bare.includes('calls') || bare.includes('puts');
  const isPaired = isTwice('symbol')
    ? namesRight || isTwice('bid')
    : isTwice('bid') && (namesRight || isTwice('right'));
  return columnsIn(bare, isPaired ? 2 : 1, fixed);
}

function lacking(columns: Columns): Field[] {
  const terms: Field[] = columns.symbol === undefined ? ['strike', 'expiry', 'right'] : [];
  return [...terms, 'bid' as const, 'ask' as const].filter((it) => (columns[it] ?? columns.fixed[it]) === undefined);
}

export function chainLayout(table: Table): ChainLayout | undefined {
  const headed = splitAtHeader(table, (headings) => sidesOf(table, headings).every((it) => lacking(it).length === 0));
  return headed && { ...headed, sides: sidesOf(table, headed.headings) };
}

export function isChain(table: Table): boolean {
  return chainLayout(table) !== undefined;
}

/** For a table that is no chain: if it has strikes all the same, says which columns it lacks. */
export function refusePartialChain(table: Table): void {
  const isStrike = (heading: string): boolean => /^(\w+ )?(strikes?|strike ?price|exercise price)$/.test(heading);
  const headed = splitAtHeader(table, (headings) => headings.filter(Boolean).length > 2 && headings.some(isStrike));
  if (!headed) return;
  const fields = new Set(sidesOf(table, headed.headings).flatMap(lacking));
  const wanted = [...fields].map((field) => (field === 'right' ? '"type" (call or put)' : `"${field}"`));
  throw badFile(
    table.file,
    `looks like an option chain, but its header, on line ${headed.header.line}, lacks ${listed(wanted)}: ` +
      'add or rename those columns.',
  );
}
