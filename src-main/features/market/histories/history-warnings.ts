/** What a trader should know before trusting a fit to a history. */
import { DAYS_PER_YEAR, daysBetween, type IsoDate } from '../../../common/dates.ts';
import { toDigits } from '../../../common/numbers.ts';
import { counted, listed } from '../../../common/text.ts';
import type { PriceSeries } from '../calibrations/api.ts';
import { alignedReturns } from './returns.ts';

export const TRADING_DAYS_PER_YEAR = 252;
/** Longer than a weekend with holidays on both sides. */
const LONGEST_USUAL_GAP_DAYS = 6;
const WEEKEND_DAYS = 3;
const [WEEKDAYS, WEEK_DAYS] = [5, 7];
/** A three-for-two split is a log return of −0.41. Smaller splits are rare, and look like a bad day's earnings. */
const HUGE_RETURN = 0.37;
/** Before the window, a move is remarked on only if it is this near a split's ratio, and this recent. */
const SPLIT = { tolerance: 0.035, yearsChecked: 5 };
const SPLIT_RATIOS = [
  [3, 2],
  ...[2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 50].flatMap((n) => [
    [n, 1],
    [1, n],
  ]),
];
const CALENDARS = [
  { name: 'weekly', days: [6, 8], perYear: 52 },
  { name: 'monthly', days: [27, 33], perYear: 12 },
  { name: 'quarterly', days: [88, 94], perYear: 4 },
];

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

export interface Frequency {
  returnsPerYear: number;
  isDaily: boolean;
  warnings: string[];
}

/** Over whole weeks, so that it does not matter on which day they start. Zero if there is less than a week. */
function returnsPerWeek(dates: IsoDate[]): number {
  const ages = dates.map((date) => daysBetween(date, dates[dates.length - 1]));
  const weeks = Math.floor(ages[0] / WEEK_DAYS);
  return weeks === 0 ? 0 : ages.filter((age) => age < weeks * WEEK_DAYS).length / weeks;
}

export function frequencyOf(dates: IsoDate[]): Frequency {
  const gaps = dates.slice(1).map((date, k) => daysBetween(dates[k], date));
  const usual = median(gaps);
  if (usual > WEEKEND_DAYS) {
    const calendar = CALENDARS.find(({ days: [low, high] }) => usual >= low && usual <= high);
    const returnsPerYear = calendar?.perYear ?? toDigits(DAYS_PER_YEAR / usual, 3);
    const warning =
      `The prices are ${calendar ? `${calendar.name}, ` : ''}about ${usual} days apart, not daily: the volatilities ` +
      `count ${returnsPerYear} returns a year, and the history is not kept for value at risk.`;
    return { returnsPerYear, isDaily: false, warnings: [warning] };
  }
  const longest = gaps.reduce((most, gap) => Math.max(most, gap));
  const perWeek = returnsPerWeek(dates);
  const hasWeekends = perWeek > WEEKDAYS;
  const returnsPerYear = hasWeekends ? Math.round((perWeek * DAYS_PER_YEAR) / WEEK_DAYS) : TRADING_DAYS_PER_YEAR;
  const warnings = [
    longest > LONGEST_USUAL_GAP_DAYS &&
      `There is no common price for ${longest} days after ${dates[gaps.indexOf(longest)]}; that counts as one daily return.`,
    hasWeekends &&
      `There are ${Number(perWeek.toFixed(1))} prices a week, so the volatilities count ${returnsPerYear} returns a year.`,
  ];
  return { returnsPerYear, isDaily: true, warnings: warnings.filter((it) => it !== false) };
}

function splitLike(logReturn: number): string | undefined {
  return SPLIT_RATIOS.find(([after, before]) => Math.abs(logReturn + Math.log(after / before)) < SPLIT.tolerance)?.join(
    '-for-',
  );
}

/** Looks before the window too, which starts on `from`, because value at risk may. */
export function jumpWarnings(series: PriceSeries, from: IsoDate): string[] {
  const { name } = series;
  const days = Math.max(SPLIT.yearsChecked * TRADING_DAYS_PER_YEAR, series.dates.length - series.dates.indexOf(from));
  const { dates, returns } = alignedReturns([series], days);
  const jumps = returns[0].flatMap((move, k) => {
    const [date, split] = [dates[k + 1], splitLike(move)];
    if (Math.abs(move) <= HUGE_RETURN || (date <= from && !split)) return [];
    const when = `${date}${date > from ? '' : ', before the window'}`;
    const like = split ? `, as in a ${split} split` : '';
    return `${name} moves by ${(100 * Math.expm1(move)).toFixed(0)}% on ${when}${like}: check that this is not an unadjusted split.`;
  });
  return jumps.length > 3 ? [...jumps.slice(-2), `${name} has ${jumps.length - 2} more such moves.`] : jumps;
}

export function coverageWarnings(series: PriceSeries[], dates: IsoDate[], window: number): string[] {
  const [count, first, last] = [dates.length - 1, dates[0], dates[dates.length - 1]];
  const namesWith = (test: (date: IsoDate) => boolean): string[] =>
    series.filter((each) => each.dates.some(test)).map(({ name }) => name);
  const later = namesWith((date) => date > last);
  const used = new Set(dates);
  const isSkipped = (date: IsoDate): boolean => date > first && date < last && !used.has(date);
  const skipped = [...new Set(series.flatMap((each) => each.dates.filter(isSkipped)))].sort();
  const lacking = series.filter((each) => each.dates.filter(isSkipped).length < skipped.length).map(({ name }) => name);
  return [
    count < window && `Only ${counted(count, 'return')} of the ${window} asked for are common to all the assets.`,
    count <= series.length && `${count} returns are too few to tell ${series.length} assets' correlations apart.`,
    later.length > 0 &&
      `The spots are from ${last}, the last common date, though there are later prices for ${listed(later)}.`,
    skipped.length > 0 &&
      `The fit skips ${counted(skipped.length, 'date')} with no price for ${listed(lacking)}, the first being ${skipped[0]}.`,
  ].filter((warning) => warning !== false);
}
