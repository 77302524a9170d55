/** The ways in which brokers name an option or a share. */
import { parseDate } from '../../platform/tables/dates.ts';
import { ADJUSTED_ROOT } from '../market/symbols/names.ts';
import { lastTradingDay, parseOptionCode, parseRight, type OccSymbol } from '../market/symbols/occ.ts';

export interface Contract extends OccSymbol {
  multiplier?: number;
  /** The whole number that ends its symbol, where that may be the strike or the strike in thousandths. */
  bareStrike?: number;
}

/** Trader Workstation: `SPX APR2022 4100 P [SPXW  220429P04100000 100]`. */
const BRACKETED = /\[(.+?)\s+(\d+)\]$/;
/** `XYZ 17DEC27 55 C`, `XYZ 04/01/2020 32.00 P`, `XYZ JAN 16 2026 $55 CALL`, `XYZ 271217 55.00C`. */
const SPELT_OUT =
  /^(\S+(?: [A-Z])?) ([A-Z\d][A-Z\d ',/-]+?) \$?((?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?) ?(C|P|CALL|PUT)$/;
/** The short form of a symbol, with neither a broker's mark before it nor a decimal point. */
const BARE = /^([A-Z\d][A-Z\d./-]{0,6}?\d{6}[CP])([1-9]\d{0,6})$/i;
/** Fidelity: `PUT (XYZ) XYZ CORP DEC 17 27 $45 (100 SHS)`. */
const WITH_ROOT = /^(PUT|CALL) ?\(([^()]+)\).*?([A-Z]{3} \d\d? \d\d) \$([\d,]*\.?\d+)(?: ?\((\d+) SHS\))?/;
/** Schwab: `PUT XYZ CORP $32 EXP 04/01/20`. */
const WITHOUT_ROOT = /^(PUT|CALL) .*\$([\d,]*\.?\d+) EXP (\d\d\/\d\d\/\d{2,4})\b/;
/** London pads a ticker of two letters with a point: `BP.`. */
const TICKER = /^[$^]?[A-Z\d&]{1,6}([ ./-][A-Z\d]{1,3}|\.)?$/i;
/** Longer than any symbol. A paragraph of small print need not be searched for one. */
export const LONGEST_SYMBOL = 100;

/** A date of numbers inside a symbol has the month first, as Schwab writes it wherever the file is opened. */
function assembled(root: string, day: string, amount: string, word: string): Contract | undefined {
  const date = day
    .replace(/^([A-Z]{3})(\d)/, '$1 $2')
    .replace("'", ' ')
    .replace(/^\d{6}$/, '20$&');
  const [expiry, strike, right] = [parseDate(date, 'mdy'), Number(amount.replaceAll(',', '')), parseRight(word)];
  return expiry && right && strike > 0 ? { root, expiry: lastTradingDay(expiry), right, strike } : undefined;
}

const tidied = (text: string): string => text.toUpperCase().replace(/\s+/g, ' ');

function parseSpeltOut(text: string): Contract | undefined {
  const match = SPELT_OUT.exec(tidied(text));
  return match ? assembled(match[1], match[2], match[3], match[4]) : undefined;
}

function parseBare(text: string): Contract | undefined {
  const match = BARE.exec(text);
  if (!match) return undefined;
  const [contract, digits] = [parseOptionCode(`${match[1]}1`), Number(match[2])];
  return contract && { ...contract, strike: digits, bareStrike: digits };
}

export function parseContract(text: string): Contract | undefined {
  if (text.length > LONGEST_SYMBOL) return undefined;
  const bracketed = BRACKETED.exec(text);
  if (!bracketed) return parseBare(text) ?? parseOptionCode(text) ?? parseSpeltOut(text);
  const contract = parseOptionCode(bracketed[1]);
  return contract && { ...contract, multiplier: Number(bracketed[2]) };
}

/** An option described by its company's name. `ticker` serves where the words have no root. */
export function parseDescription(text: string, ticker: string): Contract | undefined {
  if (text.length > LONGEST_SYMBOL) return undefined;
  const rootless = WITHOUT_ROOT.exec(tidied(text));
  if (rootless) return assembled(ticker, rootless[3], rootless[2], rootless[1]);
  const match = WITH_ROOT.exec(tidied(text));
  if (!match) return undefined;
  const [contract, shares] = [assembled(match[2], match[3], match[4], match[1]), match.at(5)];
  // The shares that an adjusted contract delivers need not be its multiplier.
  return contract && shares && !ADJUSTED_ROOT.test(contract.root)
    ? { ...contract, multiplier: Number(shares) }
    : contract;
}

export const isTicker = (text: string): boolean => TICKER.test(text);
