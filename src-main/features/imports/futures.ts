/** Telling futures and their options from shares and theirs, in a list that spells them alike. */
import { plain } from '../../common/numbers.ts';
import { FUTURES_ROOTS, LEAST_INDEX_STRIKE } from '../market/symbols/roots.ts';
import { Omission } from './statement.ts';
import type { Contract } from './symbols.ts';
import { isNearMultiplier, USUAL_MULTIPLIER } from './terms.ts';

export const FUTURES = 'Futures and their options are not supported.';

/** `ESH7`, `CLZ27`, and an option on one, `ESH7 P6000`. */
const DELIVERY_MONTH = /^(\w{2,3})[FGHJKMNQUVXZ]\d\d?( [CP]\d+)?$/;

export function isFuturesSymbol(symbol: string): boolean {
  return /=F$/i.test(symbol) || FUTURES_ROOTS.has(DELIVERY_MONTH.exec(symbol.toUpperCase())?.[1] ?? '');
}

/**
 * For an option whose row does not say what it is on. Throws if it is on futures, and gives a note if it may be.
 * `multiplier` is the row's own, stated or implied.
 */
export function futuresWarning({ root, strike }: Contract, multiplier: number | undefined): string | undefined {
  const isOnShares = multiplier !== undefined && isNearMultiplier(multiplier, USUAL_MULTIPLIER);
  // CLX1 is also what an adjusted contract on the share CLX would be called.
  if (isFuturesSymbol(root) && !isOnShares && !/\D[12]$/.test(root)) throw new Omission('unsupported', FUTURES);
  const terms = FUTURES_ROOTS.get(root);
  if (!terms || (isOnShares && terms.multiplier !== USUAL_MULTIPLIER)) return undefined;
  const hasItsSize = multiplier !== undefined && !isOnShares && isNearMultiplier(multiplier, terms.multiplier);
  const size = plain(terms.multiplier);
  if (hasItsSize || !terms.hasNamesake || strike >= LEAST_INDEX_STRIKE) {
    const reason = `It is taken for an option on ${root} futures, with a multiplier of ${size}, not on a share.`;
    throw new Omission('unsupported', `${reason} ${FUTURES}`);
  }
  return `Booked on the share ${root}. If it is on ${root} futures, with a multiplier of ${size}, delete it: those are not supported.`;
}
