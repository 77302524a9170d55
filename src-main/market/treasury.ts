/** The Treasury's daily par yield curves, and its bill rates, which come under the same file name. */
import { quote } from '../../src-engine/index.ts';
import type { BadRow, CurveRecord, IsoDate, MarketPatch } from '../api.ts';
import { daysBetween } from '../dates.ts';
import { badRowList, datedRows } from '../tables/dated-rows.ts';
import { DATE_HEADING, isDate } from '../tables/dates.ts';
import { splitAtHeader, type Headed } from '../tables/headings.ts';
import { isMissing } from '../tables/numbers.ts';
import { badFile } from '../tables/options.ts';
import { percentReader } from '../tables/percentages.ts';
import { cellsOf, type Table } from '../tables/table.ts';
import { listed } from '../text.ts';
import { bootstrap, maturityOf, type Quote, type Tenor } from './bootstrap.ts';
import { Unfit } from './unfit.ts';

/** "1 Mo", "1.5 Month", "13 WEEKS BANK DISCOUNT", and the codes BC_3MONTH and DGS3MO. */
const TENOR =
  /^(?:bc |dgs)?(\d+(?: \d)?) ?(?:(m|mos?|months?)|(y|yrs?|years?)|w|wks?|weeks?)(?: (bank discount|coupon equivalent))?$/;
/** The Federal Reserve's codes for whole years have no unit: DGS10. */
const YEARS_CODE = /^dgs(\d+)$/;
/** The median yield of the longest tenor. Bills have yielded as little as 0.01%. */
const YIELD = { noun: 'yield', low: 0.00005, high: 0.2 };
/** A yield outside these is a slip, such as a lost decimal point. */
const POSSIBLE = { low: -0.05, high: 0.5 };
/** A forward rate this far from its tenor's yield points to a slip in one of the yields. */
const ODD_FORWARD = 0.04;
const LONGEST_FRESH_DAYS = 7;
const LONGEST_TENOR_MONTHS = 600;
const WEEKS_PER_MONTH = 52 / 12;

export interface YieldDay {
  file: string;
  line: number;
  date: IsoDate;
  /** Shortest first. */
  quotes: Quote[];
}

const monthsOf = ({ length }: Tenor): number => ('months' in length ? length.months : length.weeks / WEEKS_PER_MONTH);

function tenorOf(heading: string): Omit<Tenor, 'label'> | undefined {
  const match = TENOR.exec(heading.replace(YEARS_CODE, '$1 yr'));
  if (!match) return undefined;
  const [count, months, years, bill] = [Number(match[1].replace(' ', '.')), match.at(2), match.at(3), match.at(4)];
  const length = months ? { months: count } : years ? { months: 12 * count } : { weeks: count };
  const basis = !bill ? 'par' : bill === 'bank discount' ? 'discount' : 'coupon-equivalent';
  const size = monthsOf({ label: '', basis, length });
  return size > 0 && size <= LONGEST_TENOR_MONTHS ? { basis, length } : undefined;
}

export function findTenors(table: Table): Headed | undefined {
  return splitAtHeader(table, (headings) => headings.filter(tenorOf).length > 1);
}

/** A table may have columns of several bases: the par yields say most, and the discount rates least. */
function bestOf(quotes: Quote[]): Quote[] {
  const byBasis = Object.groupBy(quotes, ({ basis }) => basis);
  return byBasis.par ?? byBasis['coupon-equivalent'] ?? byBasis.discount ?? [];
}

export function readYields(table: Table, { header, headings, body }: Headed): { days: YieldDay[]; badRows: BadRow[] } {
  const { file } = table;
  const headed = headings.findIndex((heading) => DATE_HEADING.test(heading));
  const dateColumn = headed >= 0 ? headed : (body.at(0)?.cells.findIndex(isDate) ?? -1);
  if (dateColumn < 0) throw badFile(file, 'has interest rates but no column of dates.');
  const { badRows, report } = badRowList(file);
  const dated = datedRows(table, { header, rows: body, dateColumn }, report);
  const rows = dated.map(({ row }) => row);
  const tenors = headings
    .flatMap((heading, column) => {
      const tenor = tenorOf(heading);
      const isUsed = rows.some(({ cells }) => !isMissing(cells[column]));
      return tenor && isUsed ? { ...tenor, label: header.cells[column], column } : [];
    })
    .sort((a, b) => monthsOf(a) - monthsOf(b));
  const twice = tenors.find((a, i) =>
    tenors.slice(0, i).some((b) => a.basis === b.basis && monthsOf(a) === monthsOf(b)),
  );
  if (twice) throw badFile(file, `has two columns for ${quote(twice.label)}: remove one.`);
  const columns = tenors.map(({ column }) => column);
  const read = percentReader(table, cellsOf(rows, columns), { ...YIELD, telling: cellsOf(rows, columns.slice(-1)) });
  const days = dated.map(({ row, date }) => {
    const quotes = tenors.flatMap(({ column, ...tenor }) => {
      const text = row.cells[column];
      const quoted = read(text);
      if (quoted !== undefined && quoted > POSSIBLE.low && quoted < POSSIBLE.high) return { ...tenor, quoted };
      if (!isMissing(text)) report(row, `${tenor.label} is ${quote(text)}: it must be a yield between -5% and 50%`);
      return [];
    });
    return { file, line: row.line, date, quotes: bestOf(quotes) };
  });
  return { days: days.filter(({ quotes }) => quotes.length > 0), badRows };
}

/** The last curve by that day, or else the first after it. */
function dayFor(days: YieldDay[], asOf?: IsoDate): YieldDay {
  const isPar = ({ quotes }: YieldDay): boolean => quotes[0].basis === 'par';
  const inOrder = (days.some(isPar) ? days.filter(isPar) : days).toSorted((a, b) => a.date.localeCompare(b.date));
  const day = inOrder.findLast(({ date }) => !asOf || date <= asOf) ?? inOrder.at(0);
  if (!day) throw new Unfit('No row of yields could be read.');
  const figures = ({ quotes }: YieldDay): string => quotes.map(({ quoted }) => quoted).join();
  const other = inOrder.find((each) => each.date === day.date && figures(each) !== figures(day));
  if (!other) return day;
  const [first, second] = [other, day].map(({ file, line }) => `${file}, line ${line}`);
  throw new Unfit(`There are two different curves for ${day.date}, in ${first} and ${second}: remove one.`);
}

/** The curve starts on the day of the spots, `asOf`, with the yields of the nearest day that has some. */
export function fitRates(days: YieldDay[], asOf?: IsoDate): MarketPatch {
  const { file, date, quotes } = dayFor(days, asOf);
  if (monthsOf(quotes[0]) > 12) {
    throw new Unfit(
      `${file} starts at ${quotes[0].label}, as the Treasury's real and long-term rates do. ` +
        'A rate curve needs the par yield curve, which starts at a year or less.',
    );
  }
  const start = asOf ?? date;
  const { curve, zeroRates, error } = bootstrap(start, quotes);
  const age = daysBetween(date, start);
  const areBills = quotes[0].basis !== 'par';
  const dayBefore = days
    .filter((day) => day.file === file && day.date < date)
    .sort((a, b) => a.date.localeCompare(b.date))
    .at(-1);
  const lacking =
    dayBefore?.quotes.map(({ label }) => label).filter((label) => quotes.every((it) => it.label !== label)) ?? [];
  const odd = quotes.find(({ quoted }, k) => Math.abs(curve[k].value - quoted) > ODD_FORWARD);
  const warnings = [
    areBills &&
      `${file} holds Treasury bill rates, not the par yield curve. Its ${quotes[0].basis} rates are used, and the ` +
        `rate is flat after ${curve[curve.length - 1].until}: for longer options, use the par yield curve.`,
    Math.abs(age) > LONGEST_FRESH_DAYS &&
      `The yields are from ${date}, ${Math.abs(age)} days ${age > 0 ? 'before' : 'after'} the spots of ${start}.`,
    lacking.length > 0 && `There is no yield of ${date} for ${listed(lacking)}: the curve does without.`,
    odd !== undefined && `The forward rate up to ${odd.label} is far from its yield: check the yields of ${date}.`,
  ];
  const record: CurveRecord = {
    kind: areBills ? 'bill-rates' : 'par-curve',
    files: [file],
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
  return { asOf: start, rate: curve, assets: [], fits: [record] };
}
