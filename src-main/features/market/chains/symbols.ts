/** The ways in which a chain names a contract in one cell. */
import { isoDate } from '../../../common/dates.ts';
import { lastTradingDay, parseOcc, type OccSymbol } from '../symbols/occ.ts';
import { narrowed } from '../../../platform/tables/table.ts';

/** `XYZ|20270115|95.00C`. An index has a `$` before it, and its weeklies a `W` after the strike. */
const BARCHART = /^\$?([A-Z][A-Z\d.]*)\|(\d{4})(\d\d)(\d\d)\|(\d+(?:\.\d+)?)(W?)([CP])$/;
/** `18 Dec 100.00 (XYZ1821L100-E)`: the year, the day, a letter for the month and the right, and perhaps an exchange. */
const OLD_CBOE = /^\d{2,4} [A-Z]{3} (?:\d\d )?(\d+\.\d+) \(([A-Z]+\d?)(\d\d)(\d\d)([A-X])[\d.]+(?:-(\w+))?\)$/;
/** Calls from January to December, and then puts. */
const MONTH_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWX';
/** Barchart marks the contracts that settle at the close, and does not give their root. */
const WEEKLY_ROOTS: Partial<Record<string, string>> = { SPX: 'SPXW', NDX: 'NDXP', RUT: 'RUTW' };

export interface ChainSymbol extends OccSymbol {
  /** Set where the quote is one exchange's, not the best of all. */
  exchange?: string;
}

function parseBarchart(text: string): ChainSymbol | undefined {
  const match = BARCHART.exec(text);
  if (!match) return undefined;
  const [, name, year, month, day, strike, weekly, right] = match;
  const expiry = isoDate(Number(year), Number(month), Number(day));
  if (!expiry) return undefined;
  const root = weekly ? (WEEKLY_ROOTS[name] ?? name) : name;
  return { root, expiry: lastTradingDay(expiry), right: right === 'C' ? 'call' : 'put', strike: Number(strike) };
}

function parseOldCboe(text: string): ChainSymbol | undefined {
  const match = OLD_CBOE.exec(text);
  if (!match) return undefined;
  const [, strike, root, year, day, letter, exchange] = match;
  const place = MONTH_LETTERS.indexOf(letter);
  const expiry = isoDate(2000 + Number(year), (place % 12) + 1, Number(day));
  if (!expiry) return undefined;
  return { root, expiry: lastTradingDay(expiry), right: place < 12 ? 'call' : 'put', strike: Number(strike), exchange };
}

export function parseChainSymbol(cell: string): ChainSymbol | undefined {
  const text = narrowed(cell).toUpperCase();
  const symbol = parseOcc(text) ?? parseBarchart(text) ?? parseOldCboe(text);
  return symbol && symbol.strike > 0 ? symbol : undefined;
}
