/** When an option with no boundary today can next be worth exercising, short enough for a cell. */
import type { Outlook } from '../service/types.ts';
import { dayAndMonth } from './dates.ts';

export function whenNext(next: Pick<NonNullable<Outlook['next']>, 'date' | 'eve'> | null): string {
  return next ? `${next.eve ? 'eve' : 'from'} ${dayAndMonth(next.date)}` : 'at expiry';
}
