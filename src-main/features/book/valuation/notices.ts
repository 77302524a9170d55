import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { counted, listed } from '../../../common/text.ts';
import type { Calibration } from '../../market/calibrations/api.ts';
import { dividendsPaid } from './dividends.ts';

/** What the user should know about valuing on `date` with spots from another day. */
export function noticesOn({ asOf, market }: Calibration, date: IsoDate): string[] {
  const age = daysBetween(asOf, date);
  if (age === 0) return [];
  const side = age > 0 ? 'before' : 'after';
  const notices = [
    `The calibration's spots are from ${asOf}, ${counted(Math.abs(age), 'day')} ${side} the valuation date.`,
  ];
  const goneEx = market.assets.filter((asset) => dividendsPaid(asset, asOf, date) > 0).map(({ name }) => name);
  if (goneEx.length > 0)
    notices.push(`${listed(goneEx)} went ex-dividend since then; the spots have not been lowered.`);
  return notices;
}
