/**
 * OCC option symbols: a root padded to six characters, YYMMDD, C or P, and the strike in thousandths as eight digits.
 * Vendors drop the padding and a root may end in a digit, so a symbol is read from the right.
 */
import { addDays, dayOfWeek, isoDate, SATURDAY, type IsoDate } from '../../../common/dates.ts';

export interface OccSymbol {
  /** In capitals. It need not be the underlying's ticker: `SPXW` is on SPX, and `AMD1` is an adjusted contract. */
  root: string;
  /** The last trading day. */
  expiry: IsoDate;
  right: 'put' | 'call';
  strike: number;
}

const STANDARD = /^(?:O:|[-.])?\s*([A-Z0-9][A-Z0-9./-]{0,6}?)[\s_]*(\d\d)(\d\d)(\d\d)\s*([CP])\s*(\d{8})$/;
/** Brokers' short form gives the strike as it is spoken: `-XYZ260116C55`, `.SPXW260407P6480.5`. */
const SHORT = /^[-.]?\s*([A-Z0-9][A-Z0-9./-]{0,6}?)[\s_]*(\d\d)(\d\d)(\d\d)([CP])([1-9]\d{0,4}(?:\.\d+)?|0?\.\d+)$/;

/** Monthly options used to expire on a Saturday, and some programs still date them so. Trading ends on the Friday. */
export function lastTradingDay(expiry: IsoDate): IsoDate {
  return dayOfWeek(expiry) === SATURDAY ? addDays(expiry, -1) : expiry;
}

function read(pattern: RegExp, text: string, strikeDivisor: number): OccSymbol | undefined {
  const match = pattern.exec(text.trim().toUpperCase());
  if (!match) return undefined;
  const [, root, year, month, day, right, digits] = match;
  const expiry = isoDate(2000 + Number(year), Number(month), Number(day));
  const strike = Number(digits) / strikeDivisor;
  if (!expiry || strike === 0) return undefined;
  return { root, expiry: lastTradingDay(expiry), right: right === 'C' ? 'call' : 'put', strike };
}

/** `XYZ   271217C00055000`, padded or not. Undefined if the text is not such a symbol. */
export function parseOcc(text: string): OccSymbol | undefined {
  return read(STANDARD, text, 1000);
}

/** An OCC symbol, or the short form of one that Fidelity and thinkorswim write. */
export function parseOptionCode(text: string): OccSymbol | undefined {
  return parseOcc(text) ?? read(SHORT, text, 1);
}

export function parseRight(text: string): OccSymbol['right'] | undefined {
  return /^c(alls?)?$/i.test(text) ? 'call' : /^p(uts?)?$/i.test(text) ? 'put' : undefined;
}
