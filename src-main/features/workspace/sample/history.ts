/** A made-up price history for the sample market, so that a first start has a value at risk to show. */
import { hash } from 'node:crypto';
import { addDays, dayOfWeek, FRIDAY, type IsoDate } from '../../../common/dates.ts';
import type { PriceSeries } from '../../market/calibrations/api.ts';
import { TRADING_DAYS_PER_YEAR } from '../../market/histories/history-warnings.ts';

const RETURNS = 500;
/** Every name's loading on one common factor. Its square is near the sample's mean correlation. */
const LOADING = 0.6;

/** A standard normal that depends on its label alone, by Box and Muller. */
function normal(label: string): number {
  const bytes = hash('sha256', label, 'buffer');
  const [radial, angular] = [0, 4].map((at) => (bytes.readUInt32BE(at) + 0.5) / 2 ** 32);
  return Math.sqrt(-2 * Math.log(radial)) * Math.cos(2 * Math.PI * angular);
}

/** Newest first. */
function weekdaysUpTo(last: IsoDate, count: number): IsoDate[] {
  const days: IsoDate[] = [];
  for (let day = last; days.length < count; day = addDays(day, -1)) {
    if (dayOfWeek(day) <= FRIDAY) days.push(day);
  }
  return days;
}

/** Each series ends at its name's spot. */
export function sampleHistory(assets: { name: string; spot: number; vol: number }[], today: IsoDate): PriceSeries[] {
  const dates = weekdaysUpTo(today, RETURNS + 1).reverse();
  return assets.map(({ name, spot, vol }) => {
    const closes = [spot];
    for (let back = 0; back < RETURNS; back++) {
      const shock = LOADING * normal(`${back}`) + Math.sqrt(1 - LOADING ** 2) * normal(`${name} ${back}`);
      closes.push(closes[back] * Math.exp((-vol * shock) / Math.sqrt(TRADING_DAYS_PER_YEAR)));
    }
    return { name, dates, closes: closes.reverse() };
  });
}
