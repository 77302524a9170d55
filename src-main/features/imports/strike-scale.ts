/**
 * A symbol that ends in a bare whole number gives its strike either as it is spoken, or in thousandths without OCC's
 * padding, as Futu and moomoo do. `XYZ271217P5500` is struck at 5,500 or at 5.50.
 */
import { INDEX_ROOTS, NAMESAKES } from '../market/symbols/roots.ts';
import { badCell } from './statement.ts';
import type { Contract } from './symbols.ts';

/** Undefined where the file shows neither, or both. */
export type StrikeScale = 'spoken' | 'thousandths' | undefined;

/** Standard strikes are multiples of half a dollar, here in thousandths. */
const STEP = 500;
/** No US share has a strike so high. */
const BEYOND_SHARES = 10_000;
/** Nor has any index. */
const BEYOND_INDEXES = 100_000;

/** The indexes that have strikes beyond those of shares. */
const HIGH_INDEXES = ['SPX', 'NDX', 'N225', 'HSI'];

/** Whether the digits are a likely strike of the root's index, and a thousandth of them is not. */
function isIndexStrike(root: string, digits: number): boolean {
  const index = NAMESAKES.includes(root) ? undefined : INDEX_ROOTS.get(root)?.index;
  return index !== undefined && (digits < BEYOND_SHARES || HIGH_INDEXES.includes(index));
}

/** What a row proves without help from the others. */
function scaleShown({ root, bareStrike: digits }: Contract, stated?: number): StrikeScale {
  if (digits === undefined) return undefined;
  if (stated !== undefined) return stated === digits / 1000 ? 'thousandths' : 'spoken';
  if (digits >= BEYOND_INDEXES) return 'thousandths';
  return digits < STEP || isIndexStrike(root, digits) ? 'spoken' : undefined;
}

export function scaleOfFile(rows: { contract?: Contract; stated?: number }[]): StrikeScale {
  const shown = new Set(rows.flatMap(({ contract, stated }) => (contract && scaleShown(contract, stated)) ?? []));
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** `stated` is the strike that the row gives elsewhere. Throws if nothing tells between two likely strikes. */
export function settledStrike(
  symbol: string,
  contract: Contract,
  stated: number | undefined,
  scaleOfOthers: StrikeScale,
  notes: string[],
): number {
  const { strike, bareStrike: digits } = contract;
  if (digits === undefined) return strike;
  const isBeyondShares = digits >= BEYOND_SHARES;
  const borrowed = scaleOfOthers === 'spoken' && isBeyondShares ? undefined : scaleOfOthers;
  const scale = scaleShown(contract, stated) ?? borrowed;
  if (scale === 'thousandths') {
    if (stated === undefined) notes.push(`Its strike, ${digits}, is read in thousandths, as ${digits / 1000}.`);
    return digits / 1000;
  }
  if (scale === 'spoken' || (digits % STEP !== 0 && !isBeyondShares)) return digits;
  if (digits === STEP) {
    notes.push(`Its strike is read as ${STEP}. Futu and moomoo write ${STEP / 1000} in the same way.`);
    return digits;
  }
  const rule = `may be struck at ${digits} or at ${digits / 1000}: add a Strike column, or write the strike with a decimal point`;
  throw badCell('Symbol', symbol, rule);
}
