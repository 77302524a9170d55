/**
 * CRSP's stock files, rewritten as a long history. A security is its PERMNO, since tickers change and classes share
 * them. A negative price is the middle of the bid and the ask. Prices are not adjusted, but returns are.
 */
import { quote } from '../../../../src-engine/index.ts';
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { datedRows, type Report } from '../../../platform/tables/dated-rows.ts';
import { splitAtHeader, words } from '../../../platform/tables/headings.ts';
import { isMissing, numberReader } from '../../../platform/tables/numbers.ts';
import { badFile } from '../../../platform/tables/options.ts';
import { cellsOf, type Table } from '../../../platform/tables/table.ts';
import { CLOSE } from '../reading/headings.ts';

/** The older headings, and those of the format of 2022. */
const HEADINGS = {
  id: /^l?permno$/,
  date: /^(date|names date|(dly|mth)caldt)$/,
  price: /^(dly|mth)?prc$/,
  totalReturn: /^(dly|mth)?ret$/,
  splitFactor: /^(cfacpr|(dly|mth)cumfacpr)$/,
  ticker: /^ticker( symbol)?$/,
  company: /^(comnam|issuernm|securitynm)$/,
};
/** A return further than this from the prices' is a dividend or a split, and not rounding. */
const ROUNDING = 2e-5;
/** A return is since CRSP's last price. After a gap longer than the shortest by this many days, that may be missing. */
const HOLIDAY_DAYS = 5;

interface Day {
  date: IsoDate;
  price: number;
  totalReturn?: number;
  splitFactor?: number;
}

/** What each day's price is multiplied by, to count the dividends and the splits up to it. */
function adjustments(days: Day[]): number[] {
  const gaps = days.slice(1).map(({ date }, k) => daysBetween(days[k].date, date));
  const longest = gaps.reduce((least, gap) => (gap > 0 ? Math.min(least, gap) : least), Infinity) + HOLIDAY_DAYS;
  const steps = gaps.map((gap, k) => {
    const [before, { price, totalReturn, splitFactor }] = [days[k], days[k + 1]];
    const split = before.splitFactor && splitFactor ? before.splitFactor / splitFactor : 1;
    if (gap === 0 || gap > longest || totalReturn === undefined || totalReturn <= -1) return { split, all: split };
    const all = ((1 + totalReturn) * before.price) / price;
    return { split, all: Math.abs(all - 1) > ROUNDING ? all : 1 };
  });
  // If most returns disagree with the prices, rows were taken out between them.
  const areWhole = steps.filter(({ all }) => all !== 1).length <= steps.length / 2;
  const factors = [1];
  for (const [k, { split, all }] of steps.entries()) factors.push(factors[k] * (areWhole ? all : split));
  return factors;
}

/** Undefined if the table is not CRSP's. */
export function fromCrsp(table: Table, report: Report): Table | undefined {
  const headed = splitAtHeader(table, (headings) => {
    const has = (pattern: RegExp): boolean => headings.some((heading) => pattern.test(heading));
    return has(HEADINGS.date) && (has(HEADINGS.id) || (has(HEADINGS.ticker) && has(HEADINGS.price)));
  });
  if (!headed) return undefined;
  const { header, headings, body } = headed;
  const at = (field: keyof typeof HEADINGS): number => headings.findIndex((heading) => HEADINGS[field].test(heading));
  const { closeColumn } = table.options;
  const chosen = closeColumn ? headings.indexOf(words(closeColumn)) : -1;
  const price = chosen >= 0 ? chosen : [at('price'), headings.findIndex((it) => CLOSE.test(it))].find((it) => it >= 0);
  if (price === undefined)
    throw badFile(table.file, `is CRSP’s, but line ${header.line} has no PRC: download the prices too.`);
  const [id, ticker, company] = [at('id'), at('ticker'), at('company')];
  const figures = [price, at('totalReturn'), at('splitFactor')];
  const read = numberReader(
    table,
    cellsOf(
      body,
      figures.filter((column) => column >= 0),
    ),
  );
  const dated = datedRows(table, { header, rows: body, dateColumn: at('date') }, report);
  const securities = [...Map.groupBy(dated, ({ row }) => row.cells[id < 0 ? ticker : id])].map(([key, all]) => {
    const own = all.toSorted((a, b) => a.date.localeCompare(b.date));
    const latest = (column: number) => own.findLast(({ row }) => row.cells[column])?.row.cells[column];
    return { key, own, name: latest(ticker) ?? latest(company) ?? key };
  });
  const namesakes = Map.groupBy(securities, ({ name }) => name);
  const rows = securities.flatMap(({ key, own, name }) => {
    const days = own.flatMap(({ row: { line, cells }, date }) => {
      const [signed, totalReturn, splitFactor] = figures.map((column) => read(cells[column] ?? ''));
      if (signed === undefined && !isMissing(cells[price]))
        report({ line, cells }, `the price is ${quote(cells[price])}: it must be a number`);
      // Zero stands for no price.
      return signed ? { line, date, price: Math.abs(signed), totalReturn, splitFactor } : [];
    });
    const factors = adjustments(days);
    const unique = namesakes.get(name)?.length === 1 ? name : `${name} ${key}`;
    return days.map((day, k) => ({
      line: day.line,
      cells: [day.date, unique, `${day.price}`, `${day.price * factors[k]}`],
    }));
  });
  if (rows.length === 0) throw badFile(table.file, 'has no row with a date and a price.');
  const top = { line: header.line, cells: ['Date', 'Ticker', 'Close', 'Adj Close'] };
  return { ...table, separator: ',', options: {}, rows: [top, ...rows] };
}
