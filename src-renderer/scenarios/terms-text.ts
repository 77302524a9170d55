import { longDate } from '../../src-main/common/dates.ts';
import { plain } from '../../src-main/common/numbers.ts';
import type { Position, PositionTerms } from '../service/types.ts';

/** Terms that are not booked have no description from the service. This is enough to tell them apart. */
export function contractText(terms: PositionTerms): string {
  if (terms.kind === 'shares') return `${terms.name} shares`;
  const names = terms.legs.map(({ name }) => name).join(', ');
  return `${terms.right === 'put' ? 'Put' : 'Call'} ${plain(terms.strike)} on ${names}, ${longDate(terms.expiry)}`;
}

/** Enough to tell two positions with one label, or none, apart. */
export function detailOf({ terms, description }: Position): string {
  const expiry = terms.kind === 'option' ? `, ${longDate(terms.expiry)}` : '';
  return `${plain(terms.quantity)} × ${description}${expiry}`;
}

export const isWhatIf = ({ id }: Position) => id < 0;
