/** Telling shares and options from everything else that a statement lists. */
import { isMissing, isNumber } from '../../platform/tables/numbers.ts';
import type { Entry } from './columns.ts';
import { FUTURES, isFuturesSymbol } from './futures.ts';
import { Omission } from './statement.ts';
import { isTicker, LONGEST_SYMBOL } from './symbols.ts';

const CASH = 'Cash and money-market funds are not positions.';
const BONDS = 'Bonds and bills are not supported.';

/** Tried in order, on a category in lower case with spaces between its words. */
const OTHER_CATEGORIES: [RegExp, Omission['kind'], string][] = [
  [/\bfutures?\b|^(fut|fop|fsfop)$/, 'unsupported', FUTURES],
  [/money market|^cash \w|^core account$/, 'no-position', CASH],
  [/\b(bonds?|bills?|fixed income|treasury|cds?)\b(?! (etf|fund))/, 'unsupported', BONDS],
  [
    /\b(forex|fx|fxcfd|crypto\w*|cmdty|commodit\w+|metals)\b/,
    'unsupported',
    'Currencies and commodities are not supported.',
  ],
  [
    /\b(warrants?|war|iopt|cfds?|structured|bag)\b/,
    'unsupported',
    'Warrants, CFDs and combinations are not supported.',
  ],
];
const OPTIONS = /^(opt|calls?|puts?|c|p|((equity|index|stock|equity and index) )?options?)$/;
const TOTAL = /^((account|overall|grand|positions?|portfolio) |sub[ -]?)?totals?(:| ?\(.*\)| (in|of|for) .+)?$|^合计$/i;
const CASH_ROW = /^(cash (&|and) |futures (cash|positions)|pending activity)|^\w+\*\*$|^[A-Z]{3}XX$/i;
const CURRENCY = /^([A-Z]{3}\.[A-Z]{3}|USD|EUR|GBP|CHF|JPY|CAD|AUD|HKD|CASH)$/i;
const CUSIP_OR_ISIN = /^([A-Z\d]\d\d[A-Z\d]{5}|[A-Z]{2}[A-Z\d]{7}\d\d)\d$/;
const DEPOSIT =
  /\b(fdic.insured|insured deposit|deposit sweep|bank (deposit|sweep)|sweep (account|program|vehicle))\b/i;
/** A coupon, or a word for debt. */
const DEBT = /\d ?%|\b(treas(ury)?|t-?bills?|bills?|bonds?|notes?|cd|cpn|certificate of deposit)\b/i;
/** What is left of an option's symbol that was damaged. */
const LIKE_A_CONTRACT = /\d{6}|\d.*(\b|\d)(call|put|c|p)\b|\b(call|put)\b.*\d/i;

const wordsOf = (category: string): string => category.toLowerCase().replaceAll('_', ' ').replaceAll('&', 'and');

/** Whether a title on a line of its own says what the rows under it are. */
export function isCategory(title: string): boolean {
  return /^(futures( options)?|forex|crypto|fixed income|bonds|cash balances|core account)$/.test(wordsOf(title));
}

export const isOptionCategory = (category: string): boolean => OPTIONS.test(wordsOf(category));

export const isTotal = (text: string): boolean => TOTAL.test(text);

/** "Cash" as a category may be the kind of account that holds a position, and CASH and USD are also tickers. */
function isMoney({ symbol, description, name, category, quantity, price }: Entry['fields']): boolean {
  if ([symbol, description, name].some((text) => DEPOSIT.test(text))) return true;
  if (CURRENCY.test(symbol) && /^\$?1([.,]0+)?$/.test(price)) return true;
  if (CASH_ROW.test(symbol) || (/^cash\b/i.test(symbol) && isMissing(quantity))) return true;
  return /^cash$/i.test(category) && CURRENCY.test(symbol) && (description === '' || symbol.includes('.'));
}

/** For a row that names neither a ticker nor an option. Undefined if it looks like one that was damaged. */
function namelessOmission({ symbol, description, name, category, quantity, price, value }: Entry['fields']) {
  const text = `${symbol} ${description} ${name}`.trim().slice(0, 2 * LONGEST_SYMBOL);
  if (CUSIP_OR_ISIN.test(symbol)) {
    return new Omission('unsupported', 'It has a CUSIP or an ISIN and no ticker, as a bond or a deposit does.');
  }
  if (isNumber(quantity) && text.includes(' ') && DEBT.test(text) && !/\b(call|put)\b/i.test(text)) {
    return new Omission('unsupported', BONDS);
  }
  if (isOptionCategory(category) || (symbol.length <= LONGEST_SYMBOL && LIKE_A_CONTRACT.test(symbol))) return undefined;
  // A sentence of small print is split at its commas.
  const isProse = isMissing(quantity) || (!isNumber(quantity) && symbol.split(' ').length > 3);
  if (isProse && !isNumber(price)) return new Omission('no-position', 'A total or a note.');
  const isUnlisted = isMissing(symbol) && /\p{L}/u.test(text) && isNumber(value) && !LIKE_A_CONTRACT.test(text);
  return isUnlisted ? new Omission('unsupported', 'It has no ticker.') : undefined;
}

/** A row that its broker calls a stock may have any exchange's ticker: `RELIANCE`, `BAC PR L`, `005930.KS`. */
export const hasTicker = ({ symbol, underlying, category }: Entry['fields']): boolean =>
  isTicker(symbol || underlying) ||
  (/^(stk|stocks?)$/i.test(category) && /^[A-Z\d][A-Z\d&. -]{0,15}$/i.test(symbol) && !/\d{6}[CP]/i.test(symbol));

/** A broker may class a fund by what it holds. Its own bonds may have the fund's name, but then have a coupon too. */
function isListedFund({ symbol, description, name }: Entry['fields']): boolean {
  const text = `${description} ${name}`;
  return /^[A-Z]{2,5}$/.test(symbol) && /\b(etf|fund)\b/i.test(text) && !/%|\d[./]\d/.test(text);
}

/** Throws the reason if the entry is neither shares nor an option on them. `isOption` is whether it names a contract. */
export function assertBookable({ row, fields }: Entry, isOption: boolean): void {
  const { symbol, code, description, category, quantity } = fields;
  const words = wordsOf(category);
  if (symbol === '' ? row.cells.some(isTotal) : isTotal(symbol)) throw new Omission('no-position', 'A total.');
  if ([symbol, code, description, quantity].every(isMissing)) throw new Omission('no-position', 'It names no holding.');
  if (isMoney(fields)) throw new Omission('no-position', CASH);
  const mayBeFutures = /^(USD)?$/.test(fields.currency) && !/^(opt|stk)$|equit|stock/.test(words);
  if ([symbol, code].some((text) => /^\.?\//.test(text) || (mayBeFutures && code === '' && isFuturesSymbol(text)))) {
    throw new Omission('unsupported', FUTURES);
  }
  const other = OTHER_CATEGORIES.find(([pattern]) => pattern.test(words));
  const isBondFund = other?.[2] === BONDS && isListedFund(fields);
  if (other && !isBondFund) throw new Omission(other[1], other[2]);
  const nameless =
    isOption || (hasTicker(fields) && !CUSIP_OR_ISIN.test(symbol)) ? undefined : namelessOmission(fields);
  if (nameless) throw nameless;
}
