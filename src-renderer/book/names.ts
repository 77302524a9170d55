/** The names that a book holds and its calibration lacks, and putting another in the place of one. */
import { nameKey, sameName } from '../../src-main/common/names.ts';
import type { Position, PositionTerms } from '../service/types.ts';

const namesIn = (terms: PositionTerms) => (terms.kind === 'shares' ? [terms.name] : terms.legs.map(({ name }) => name));

/** Each once, in the order of the book. */
export function missingNames(positions: Position[], known: string[]): string[] {
  const priced = new Set(known.map(nameKey));
  const missing = positions.flatMap(({ terms }) => namesIn(terms)).filter((name) => !priced.has(nameKey(name)));
  return [...new Map(missing.map((name) => [nameKey(name), name])).values()];
}

export const holds = ({ terms }: Position, name: string) => namesIn(terms).map(nameKey).includes(nameKey(name));

export function renamed(terms: PositionTerms, from: string, to: string): PositionTerms {
  const swap = (name: string) => (sameName(name, from) ? to : name);
  if (terms.kind === 'shares') return { ...terms, name: swap(terms.name) };
  return { ...terms, legs: terms.legs.map((leg) => ({ ...leg, name: swap(leg.name) })) };
}
