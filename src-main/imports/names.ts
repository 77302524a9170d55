/** From a broker's ticker or option root to the name of the underlying. */
import type { PositionTerms } from '../api.ts';
import { nameKey } from '../text.ts';

/** After a split, a merger or a special dividend, the root gains a digit. */
export const ADJUSTED_ROOT = /^([A-Z]+)\d$/;
export const VOLATILITY_ROOT = /^VIXW?$/;
/** Option roots that are not their index's own symbol. */
const INDEX_ROOTS: Partial<Record<string, string>> = {
  ...{ SPXW: 'SPX', SPXQ: 'SPX', SPXPM: 'SPX', NDXP: 'NDX', RUTW: 'RUT', RUTQ: 'RUT', DJXW: 'DJX', XEO: 'OEX' },
  ...{ ODAX: 'DAX', OESX: 'ESTX50', OSMI: 'SMI' },
};
/** Indexes whose listed options are European. Those on OEX are American, except under the root XEO. */
const EUROPEAN_IN_USD = ['SPX', 'XSP', 'NDX', 'XND', 'NQX', 'RUT', 'MRUT', 'RUI', 'DJX', 'MXEA', 'MXEF', 'SOX', 'XAU'];
/** Apart from the others, because DAX is also the ticker of an American fund. */
const EUROPEAN_ABROAD = ['DAX', 'ESTX50', 'SMI', 'CAC40', 'N225', 'HSI'];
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
  return INDEX_ROOTS[ticker] ?? ticker;
}

export function isEuropean(root: string, name: string, inDollars: boolean): boolean {
  return root === 'XEO' || (inDollars ? EUROPEAN_IN_USD : EUROPEAN_ABROAD).includes(name);
}

/** The same for every spelling of one name. */
export function spellingKey(name: string): string {
  const key = underlyingOf(name);
  return VENDOR_NAMES[key] ?? key;
}

export const namesIn = (terms: PositionTerms): string[] =>
  terms.kind === 'shares' ? [terms.name] : terms.legs.map(({ name }) => name);

/** Gives each name as `known` spells it, where that has it. An exact match comes first. */
export function speller(known: readonly string[]): (name: string) => string {
  const exact = new Map(known.map((name) => [nameKey(name), name]));
  const loose = new Map(known.map((name) => [spellingKey(name), name]));
  return (name) => exact.get(nameKey(name)) ?? loose.get(spellingKey(name)) ?? name;
}
