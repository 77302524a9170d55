/** When an option with no boundary today can next be worth exercising, short enough for a cell. */
import { dayAndMonth, monthAndYear } from '../../src-main/common/dates.ts';
import type { Outlook } from '../service/types.ts';

/** Further ahead, in years, a day without its year could be read as one just past. */
const FARTHEST_BY_DAY = 0.75;

export function whenNext(next: Pick<NonNullable<Outlook['next']>, 'date' | 'time' | 'eve'> | null): string {
  if (!next) return 'at expiry';
  if (next.time > FARTHEST_BY_DAY) return `in ${monthAndYear(next.date)}`;
  return `${next.eve ? 'eve' : 'from'} ${dayAndMonth(next.date)}`;
}
