/** The check that every imported position passes: the ticket's own, worded by a file's headings. */
import type { PositionTerms } from '../api.ts';
import { positionTerms } from '../book/terms.ts';
import { label, problemsOf } from '../validation.ts';
import { badCell, Omission } from './statement.ts';

/** A listed option is on 100 shares, and a ticket starts with the same. */
export const USUAL_MULTIPLIER = 100;

export function checkedTerms(terms: object): PositionTerms {
  const parsed = positionTerms.safeParse(terms);
  if (parsed.success) return parsed.data;
  const message = problemsOf(parsed.error, terms)[0].message.replace(/^legs\[\d+\]\./, '');
  throw new Omission('bad', `${message.charAt(0).toUpperCase()}${message.slice(1)}.`);
}

export function checkedAccount(account: string): string | undefined {
  const parsed = label.safeParse(account);
  if (!parsed.success) throw badCell('Account', account, parsed.error.issues[0].message);
  return parsed.data || undefined;
}
