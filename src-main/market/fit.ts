/**
 * Volatilities and correlations from daily closes. With rᵢ the last log returns of asset i's adjusted closes, on the
 * dates common to all assets: vol = √252 × their sample standard deviation, and the correlations are Pearson's.
 */
import type { HistoryFit, IsoDate } from '../api.ts';
import { daysBetween } from '../dates.ts';
import { counted, listed } from '../text.ts';
import type { Series } from './series.ts';

const TRADING_DAYS_PER_YEAR = 252;
export const DEFAULT_WINDOW = TRADING_DAYS_PER_YEAR;
/** A sample standard deviation needs two returns. */
const FEWEST_DATES = 3;
/** A column with more than this share of bad cells holds something other than prices, such as returns. */
const MOST_FAULTY_SHARE = 0.25;
/** Longer than a weekend with holidays on both sides. */
const LONGEST_USUAL_GAP_DAYS = 6;
/** A three-for-two split is a log return of −0.41. */
const SPLIT_LIKE_RETURN = 0.38;

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function centred(values: number[]): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}

function gapWarnings(dates: IsoDate[]): string[] {
  const gaps = dates.slice(1).map((date, k) => daysBetween(dates[k], date));
  const usual = gaps.toSorted((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)];
  const longest = gaps.reduce((most, gap) => Math.max(most, gap));
  if (usual > 3) return [`The prices are about ${usual} days apart, not daily: the volatilities are overstated.`];
  if (longest <= LONGEST_USUAL_GAP_DAYS) return [];
  return [
    `There is no common price for ${longest} days after ${dates[gaps.indexOf(longest)]}; that counts as one daily return.`,
  ];
}

function seriesWarnings({ name }: Series, returns: number[], dates: IsoDate[]): string[] {
  if (returns.every((value) => value === 0)) return [`${name} never moves: its volatility and correlations are 0.`];
  const jump = returns.findIndex((value) => Math.abs(value) > SPLIT_LIKE_RETURN);
  if (jump < 0) return [];
  const percent = (100 * Math.expm1(returns[jump])).toFixed(0);
  return [`${name} moves by ${percent}% on ${dates[jump + 1]}: check that this is not an unadjusted split.`];
}

function coverageWarnings(series: Series[], dates: IsoDate[], window: number): string[] {
  const [count, last] = [dates.length - 1, dates[dates.length - 1]];
  const later = series.filter(({ closes }) => [...closes.keys()].some((date) => date > last)).map(({ name }) => name);
  return [
    count < window && `Only ${counted(count, 'return')} of the ${window} asked for are common to all the assets.`,
    count <= series.length && `${count} returns are too few to tell ${series.length} assets' correlations apart.`,
    later.length > 0 &&
      `The spots are from ${last}, the last common date, though there are later prices for ${listed(later)}.`,
  ].filter((warning) => warning !== false);
}

/** Dates inside the window on which some assets have a price and others do not. */
function skippedWarnings(series: Series[], dates: IsoDate[]): string[] {
  const used = new Set(dates);
  const isSkipped = (date: IsoDate): boolean => date > dates[0] && date < dates[dates.length - 1] && !used.has(date);
  const skipped = [...new Set(series.flatMap(({ closes }) => [...closes.keys()].filter(isSkipped)))].sort();
  if (skipped.length === 0) return [];
  const lacking = series.filter(({ closes }) => skipped.some((date) => !closes.has(date))).map(({ name }) => name);
  return [
    `The fit skips ${counted(skipped.length, 'date')} with no price for ${listed(lacking)}, the first being ${skipped[0]}.`,
  ];
}

/** The fit, or the reason why there is none. */
export function fitHistory(series: Series[], window: number): HistoryFit | string {
  const faulty = series.find(({ closes, faults }) => faults > MOST_FAULTY_SHARE * (closes.size + faults));
  if (faulty)
    return `${faulty.name} in ${faulty.file} does not look like daily prices: ${faulty.faults} of its cells are bad.`;
  const common = [...series[0].closes.keys()].filter((date) => series.every(({ closes }) => closes.has(date)));
  if (common.length < FEWEST_DATES) {
    const [shortest] = series.toSorted((a, b) => a.closes.size - b.closes.size);
    return (
      `The assets have ${counted(common.length, 'date')} in common, and a fit needs ${FEWEST_DATES}. ` +
      `${shortest.name} has the fewest prices, ${shortest.closes.size}.`
    );
  }
  const dates = common.sort().slice(-window - 1);
  const paths = series.map(({ closes }) => dates.flatMap((date) => closes.get(date) ?? []));
  const returns = paths.map((path) => path.slice(1).map(({ adjusted }, k) => Math.log(adjusted / path[k].adjusted)));
  const count = dates.length - 1;
  const deviations = returns.map(centred);
  const sizes = deviations.map((values) => Math.sqrt(dot(values, values)));
  const pearson = (i: number, j: number): number => {
    if (i === j || sizes[i] * sizes[j] === 0) return Number(i === j);
    return Math.max(-1, Math.min(1, dot(deviations[i], deviations[j]) / (sizes[i] * sizes[j])));
  };
  return {
    assets: series.map(({ name }, i) => ({
      name,
      spot: paths[i][count].close,
      vol: sizes[i] * Math.sqrt(TRADING_DAYS_PER_YEAR / (count - 1)),
    })),
    correlation: series.map((_, i) => series.map((_, j) => pearson(i, j))),
    source: {
      kind: 'history',
      files: [...new Set(series.map(({ file }) => file))],
      returns: count,
      from: dates[0],
      to: dates[count],
    },
    warnings: [
      ...coverageWarnings(series, dates, window),
      ...skippedWarnings(series, dates),
      ...gapWarnings(dates),
      ...series.flatMap((each, i) => seriesWarnings(each, returns[i], dates)),
    ],
  };
}
