/** From a broker's ticker or option root to the name of the underlying. */
import { nameKey } from '../../../common/names.ts';
import { INDEX_ROOTS } from './roots.ts';

/** After a split, a merger or a special dividend, the root gains a digit. */
export const ADJUSTED_ROOT = /^([A-Z]+)\d$/;
export const VOLATILITY_ROOT = /^VIXW?$/;
/** An option's root drops the mark before a share class. */
const CLASS_ROOTS = ['BRKB', 'BFA', 'BFB', 'HEIA', 'LENB', 'MOGA', 'PBRA', 'CWENA', 'UHALB', 'LGFA', 'LGFB'];
/** Price histories' own symbols for an index. */
const VENDOR_NAMES: Partial<Record<string, string>> = { GSPC: 'SPX', GDAXI: 'DAX', STOXX50E: 'ESTX50' };

/** `BRK B`, `BRK/B` and `BRK-B` are `BRK.B`; `$SPX.X` and `^SPX` are `SPX`. */
export function usualTicker(ticker: string): string {
  return nameKey(ticker)
    .replace(/^\$(.+?)(\.X)?$|^\^(.+)$/, '$1$3')
    .replace(/[ /-](?=[A-Z]$)/, '.');
}

export function underlyingOf(root: string): string {
  const ticker = usualTicker(root);
  if (CLASS_ROOTS.includes(ticker)) return `${ticker.slice(0, -1)}.${ticker.slice(-1)}`;
  return INDEX_ROOTS.get(ticker)?.index ?? ticker;
}

export function isEuropean(root: string, name: string, inDollars: boolean): boolean {
  const terms = INDEX_ROOTS.get(root) ?? INDEX_ROOTS.get(name);
  return terms?.exercise === 'european' && (terms.currency === 'USD') === inDollars;
}

/** The same for every spelling of one name. */
export function spellingKey(name: string): string {
  const key = underlyingOf(name);
  return VENDOR_NAMES[key] ?? key;
}

/** Gives each name as `known` spells it, where that has it. An exact match comes first. */
export function speller(known: readonly string[]): (name: string) => string {
  const exact = new Map(known.map((name) => [nameKey(name), name]));
  const loose = new Map(known.map((name) => [spellingKey(name), name]));
  return (name) => exact.get(nameKey(name)) ?? loose.get(spellingKey(name)) ?? name;
}
