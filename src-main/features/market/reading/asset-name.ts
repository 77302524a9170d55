/** Assets' names, as cells and the names of files give them. */
import { parse as parsePath } from 'node:path';
import { quote } from '../../../../src-engine/index.ts';
import { narrowed } from '../../../platform/tables/table.ts';
import { name as nameRule } from '../../../platform/validation.ts';

/** Words in capitals that a file's name may have beside its ticker. */
const NOT_A_TICKER = /^(CSV|ETF|EOD|OHLCV?|US|USD|EUR|UTF-?\d+|BOM)$/;

/** MetaTrader puts a bar's length after the symbol, in minutes or in a word: EURUSD1440. */
const METATRADER_PERIOD = /(?<=[A-Za-z\d])(?<=[A-Z].*)(1440|10080|43200|Daily|Weekly|Monthly)$/;

/** The one word in capitals, as in "AAPL Historical Data.csv"; the ticker in "ibm_us_d.csv"; or else the whole name. */
export function nameOfFile(file: string): string {
  const name = parsePath(file)
    .name.replace(/ \(\d+\)$/, '')
    .replace(METATRADER_PERIOD, '');
  const words = name
    .replace(/[-_ ]?(dividends?|history|prices?|daily)\b/gi, ' ')
    .split(/[_\s]+/)
    .filter(Boolean);
  const capitals = words.filter((word) => /^(?=.*[A-Z])[A-Z\d.^=-]+$/.test(word));
  const tickers = capitals.length > 1 ? capitals.filter((word) => !NOT_A_TICKER.test(word)) : capitals;
  if (tickers.length === 1) return tickers[0];
  return /^([a-z\d^-]+)_[a-z]{2}_[dwm]$/.exec(name)?.[1].toUpperCase() ?? (words.length === 1 ? words[0] : name);
}

/** Reads names, each spelling only once: a long file has a name in each of millions of rows. */
export function nameReader(): (text: string) => { name: string; fault?: string } {
  const known = new Map<string, { name: string; fault?: string }>();
  return (text) => {
    let read = known.get(text);
    if (!read) {
      const name = narrowed(text).normalize('NFC');
      const rule = nameRule.safeParse(name).error?.issues[0].message;
      read = { name, fault: rule && (name === '' ? 'the name is missing' : `the name is ${quote(name)}: it ${rule}`) };
      known.set(text, read);
    }
    return read;
  };
}
