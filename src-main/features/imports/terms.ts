/** The check that every imported position passes: the ticket's own, worded by a file's headings. */
import { capitalised } from '../../common/text.ts';
import { label, problemsOf } from '../../platform/validation.ts';
import type { PositionTerms } from '../book/positions/api.ts';
import { positionTerms } from '../book/positions/terms.ts';
import type { CellReader } from './cells.ts';
import type { Entry } from './columns.ts';
import { badCell, Omission } from './statement.ts';

/** A listed option is on 100 shares, and a ticket starts with the same. */
export const USUAL_MULTIPLIER = 100;

/** A row's value may be from another price than the one shown, such as the mid against the last trade. */
const VALUE_TOLERANCE = 0.25;
/** Below this, rounding the price to a cent says too little of the multiplier. */
const LEAST_TELLING_PRICE = 0.2;

/** The row's value over its quantity and its price, where it has them all. */
export function impliedMultiplier(fields: Entry['fields'], read: CellReader): number | undefined {
  const [quantity, price, value] = [fields.quantity, fields.price, fields.value].map((text) => read.figure(text) ?? 0);
  return price >= LEAST_TELLING_PRICE && value !== 0 ? Math.abs(value / quantity / price) : undefined;
}

export const isNearMultiplier = (implied: number, multiplier: number): boolean =>
  Math.abs(implied / multiplier - 1) <= VALUE_TOLERANCE;

export function checkedTerms(terms: object): PositionTerms {
  const parsed = positionTerms.safeParse(terms);
  if (parsed.success) return parsed.data;
  const message = problemsOf(parsed.error, terms)[0].message.replace(/^legs\[\d+\]\./, '');
  throw new Omission('bad', `${capitalised(message)}.`);
}

/** A spreadsheet's cell may have several lines. */
export const oneLine = (text: string): string => text.replace(/\s*[\n\r\t\v]\s*/g, ' ');

export function checkedAccount(account: string): string | undefined {
  const parsed = label.safeParse(oneLine(account));
  if (!parsed.success) throw badCell('Account', account, parsed.error.issues[0].message);
  return parsed.data || undefined;
}
