/** The ways in which brokers name an option or a share. */
import { parseDate } from '../tables/dates.ts';
import { lastTradingDay, parseOptionCode, type OccSymbol } from './occ.ts';

export interface Contract extends OccSymbol {
  multiplier?: number;
}

/** Trader Workstation: `SPX APR2022 4100 P [SPXW  220429P04100000 100]`. */
const BRACKETED = /\[(.+?)\s+(\d+)\]$/;
/** `XYZ 17DEC27 55 C`, `XYZ 04/01/2020 32.00 P`, `XYZ JAN 16 2026 $55 CALL`. */
const SPELT_OUT =
  /^(\S+(?: [A-Z])?) ([A-Z\d][A-Z\d ',/-]+?) \$?((?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?) ?(C|P|CALL|PUT)$/;
const TICKER = /^[$^]?[A-Z\d&]{1,6}([ ./-][A-Z\d]{1,3})?$/i;
/** Longer than any symbol. A paragraph of small print need not be searched for one. */
const LONGEST_SYMBOL = 100;

export function parseRight(text: string): OccSymbol['right'] | undefined {
  return /^c(alls?)?$/i.test(text) ? 'call' : /^p(uts?)?$/i.test(text) ? 'put' : undefined;
}

/** A date of numbers inside a symbol has the month first, as Schwab writes it wherever the file is opened. */
function parseSpeltOut(text: string): Contract | undefined {
  const match = SPELT_OUT.exec(text.toUpperCase().replace(/\s+/g, ' '));
  if (!match) return undefined;
  const expiry = parseDate(match[2].replace(/^([A-Z]{3})(\d)/, '$1 $2').replace("'", ' '), 'mdy');
  const [strike, right] = [Number(match[3].replaceAll(',', '')), parseRight(match[4])];
  return expiry && right && strike > 0 ? { root: match[1], expiry: lastTradingDay(expiry), right, strike } : undefined;
}

export function parseContract(text: string): Contract | undefined {
  if (text.length > LONGEST_SYMBOL) return undefined;
  const bracketed = BRACKETED.exec(text);
  if (!bracketed) return parseOptionCode(text) ?? parseSpeltOut(text);
  const contract = parseOptionCode(bracketed[1]);
  return contract && { ...contract, multiplier: Number(bracketed[2]) };
}

export const isTicker = (text: string): boolean => TICKER.test(text);
