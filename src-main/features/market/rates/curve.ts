/** One day's rate curve from the yields of any number of files. */
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import type { MarketPatch } from '../calibrations/api.ts';
import type { CurveRecord } from '../calibrations/fit-api.ts';
import { areMonthStarts } from '../reading/periods.ts';
import { Unfit } from '../reading/unfit.ts';
import { bootstrap, maturityOf, type Tenor } from './bootstrap.ts';
import { monthsOf, overnightRank } from './rate-series.ts';
import type { YieldQuote } from './rate-table.ts';

/** A forward rate this far from its tenor's yield points to a slip in one of the yields. */
const ODD_FORWARD = 0.04;
const LONGEST_FRESH_DAYS = 7;
/** A curve is made of one kind of quote: the first of these that the files have, since it says most. */
const BASES: Tenor['basis'][] = ['par', 'zero', 'coupon-equivalent', 'discount', 'overnight'];
const KINDS: Record<Tenor['basis'], CurveRecord['kind']> = {
  par: 'par-curve',
  zero: 'zero-curve',
  'coupon-equivalent': 'bill-rates',
  discount: 'bill-rates',
  overnight: 'overnight-rate',
};

const filesOf = (yields: YieldQuote[]): string[] => [...new Set(yields.map(({ file }) => file))];

function ofOneKind(yields: YieldQuote[]): YieldQuote[] {
  const inCurrencies = [...Map.groupBy(yields, ({ currency }) => currency)].filter(([currency]) => currency);
  if (inCurrencies.length > 1) {
    const places = inCurrencies.map(([currency = '', own]) => `${currency} in ${own[0].file}`);
    throw new Unfit(`The rates are of several currencies, ${listed(places)}: a market has one.`);
  }
  const basis = BASES.find((each) => yields.some((own) => own.basis === each));
  const chosen = yields.filter((own) => own.basis === basis);
  if (basis !== 'overnight') return chosen;
  const [best] = [...new Set(chosen.map(({ label }) => label))].sort((a, b) => overnightRank(a) - overnightRank(b));
  return chosen.filter(({ label }) => label === best);
}

/** The last day by `asOf`, or else the first after it; but a day up to a week older if more of the files have it. */
function dayFor(days: Map<IsoDate, YieldQuote[]>, asOf?: IsoDate): IsoDate {
  const dates = [...days.keys()].sort();
  const nearest = dates.findLast((date) => !asOf || date <= asOf) ?? dates.at(0);
  if (!nearest) throw new Unfit('No row of yields could be read.');
  const tenorsOn = (date: IsoDate): number => new Set(days.get(date)?.map(monthsOf)).size;
  const filesOn = (date: IsoDate): number => filesOf(days.get(date) ?? []).length;
  return dates
    .filter((date) => date < nearest && daysBetween(date, nearest) <= LONGEST_FRESH_DAYS)
    .reduceRight(
      (best, date) => (filesOn(date) > filesOn(best) && tenorsOn(date) > tenorsOn(best) ? date : best),
      nearest,
    );
}

/** Shortest first. */
function oneForEachTenor(day: YieldQuote[]): YieldQuote[] {
  const quotes = [...Map.groupBy(day, monthsOf).values()].map(([first, ...rest]) => {
    const other = rest.find(({ quoted }) => Math.abs(quoted - first.quoted) > Number.EPSILON);
    if (!other) return first;
    const places = [first, other].map(({ file, line }) => `${file}, line ${line}`);
    throw new Unfit(`There are two different curves for ${first.date}, in ${places.join(' and ')}: remove one.`);
  });
  return quotes.sort((a, b) => monthsOf(a) - monthsOf(b));
}

/** The tenors of the day before, and of files that do not reach the day, unless others cover it without them. */
function lackingTenors(days: Map<IsoDate, YieldQuote[]>, quotes: YieldQuote[]): string[] {
  const had = new Set(quotes.map(monthsOf));
  const dayBefore = [...days.keys()].sort().findLast((date) => date < quotes[0].date);
  const apart = [...Map.groupBy([...days.values()].flat(), ({ file }) => file).values()].filter((own) =>
    own.every((each) => !had.has(monthsOf(each))),
  );
  const expected = [...(days.get(dayBefore ?? '') ?? []), ...apart.flat()];
  return [...new Set(expected.filter((each) => !had.has(monthsOf(each))).map(({ label }) => label))];
}

/** The curve starts on the day of the spots, `asOf`, with the yields of the nearest day that has some. */
export function fitRates(yields: YieldQuote[], asOf?: IsoDate): MarketPatch {
  const usable = ofOneKind(yields);
  const days = Map.groupBy(usable, ({ date }) => date);
  const date = dayFor(days, asOf);
  const quotes = oneForEachTenor(days.get(date) ?? []);
  const [{ file, label, basis }] = quotes;
  if (monthsOf(quotes[0]) > 12) {
    throw new Unfit(
      `${file} starts at ${label}, as the Treasury's real and long-term rates do. ` +
        'A rate curve needs a yield of a year or less: add one, or load the par yield curve.',
    );
  }
  const start = asOf ?? date;
  const { curve, zeroRates, error } = bootstrap(start, quotes);
  const age = daysBetween(date, start);
  const lacking = lackingTenors(days, quotes);
  const usableFiles = filesOf(usable);
  const unused = filesOf(yields).filter((each) => !usableFiles.includes(each));
  const odd = quotes.find(({ quoted }, k) => Math.abs(curve[k].value - quoted) > ODD_FORWARD);
  const warnings = [
    quotes.length === 1 && `There is only one tenor, ${label}, so the rate is flat: it may not suit longer options.`,
    quotes.length > 1 &&
      KINDS[basis] === 'bill-rates' &&
      `${file} holds Treasury bill rates, not the par yield curve. Its ${basis} rates are used, and the ` +
        `rate is flat after ${curve[curve.length - 1].until}: for longer options, use the par yield curve.`,
    unused.length > 0 && `The curve leaves out ${listed(unused)}: it is made of one kind of rate, that of ${file}.`,
    Math.abs(age) > LONGEST_FRESH_DAYS &&
      `The yields are from ${date}, ${Math.abs(age)} days ${age > 0 ? 'before' : 'after'} the spots of ${start}.`,
    areMonthStarts([...days.keys()]) &&
      `Every yield is dated on the first of a month, so those of ${date} may be a period's averages, not that day's.`,
    lacking.length > 0 && `There is no yield of ${date} for ${listed(lacking)}: the curve does without.`,
    odd !== undefined && `The forward rate up to ${odd.label} is far from its yield: check the yields of ${date}.`,
  ];
  const record: CurveRecord = {
    kind: KINDS[basis],
    files: filesOf(quotes),
    date,
    tenors: quotes.map((each, k) => ({
      tenor: each.label,
      maturity: maturityOf(start, each),
      quoted: each.quoted,
      zeroRate: zeroRates[k],
    })),
    repricingError: error,
    warnings: warnings.filter((warning) => warning !== false),
  };
  return { asOf: start, rate: quotes.length === 1 ? curve[0].value : curve, assets: [], fits: [record] };
}
