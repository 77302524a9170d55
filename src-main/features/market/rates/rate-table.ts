/** Tables of interest rates: with a column for each series, or with a row for each series and day. */
import { quote } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import type { BadRow } from '../../../platform/tables/api.ts';
import { badRowList, datedRows } from '../../../platform/tables/dated-rows.ts';
import { DATE_HEADING, isDate } from '../../../platform/tables/dates.ts';
import { splitAtHeader, words, type Headed } from '../../../platform/tables/headings.ts';
import { isMissing, isNumber, parseNumber } from '../../../platform/tables/numbers.ts';
import { badFile } from '../../../platform/tables/options.ts';
import { percentReader } from '../../../platform/tables/percentages.ts';
import { cellsOf, type Row, type Table } from '../../../platform/tables/table.ts';
import type { Quote } from './bootstrap.ts';
import { isRateHeading, monthsOf, rateSeriesOf, type RateSeries } from './rate-series.ts';

/** The median yield of the longest tenor. Bills have yielded as little as 0.01%. */
const YIELD = { noun: 'yield', low: 0.00005, high: 0.2 };
/** A yield outside these is a slip, such as a lost decimal point. */
const POSSIBLE = { low: -0.05, high: 0.5 };
/** The New York Fed's, the ECB's and FRED's headings for a series' code and its figure. */
const LONG = {
  code: /^(rate type|benchmark name|key|series key|series id)$/,
  figure: /^(rate|rate percent|obs value|value)$/,
};
const RATE_DATE = /^(effective|record) date$/;
/** Rows above H.15's header that name its series too. */
const H15_NOTE = /^(series description|unique identifier)$/;
const ZERO_TITLE = /\b(zero( coupon)?|spot|forward) (rates?|curves?|yields?)\b/;
const SAMPLE_ROWS = 200;

export interface YieldQuote extends Quote {
  file: string;
  line: number;
  date: IsoDate;
  currency?: string;
}

/** One series, in a column of its own or in the rows that have its code. */
interface Source {
  heading: string;
  column: number;
  codeColumn?: number;
}

export interface RateLayout extends Headed {
  sources: Source[];
}

const textsOf = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells.at(column) ?? '');

/** SOFR is also the ticker of a fund, whose price is far above any rate. */
function holdsRates(heading: string, rows: Row[], column: number): boolean {
  if (!isRateHeading(words(heading))) return false;
  const figures = textsOf(rows.slice(0, SAMPLE_ROWS), column).flatMap(
    (text) => parseNumber(text, 'point') ?? parseNumber(text, 'comma') ?? [],
  );
  return figures.length === 0 || /\d/.test(heading) || figures.some((figure) => figure < 100 * POSSIBLE.high);
}

function longLayout(table: Table): RateLayout | undefined {
  const isHeader = (headings: string[]) => Object.values(LONG).every((it) => headings.some((own) => it.test(own)));
  const headed = splitAtHeader(table, isHeader);
  if (!headed) return undefined;
  const [codeColumn, column] = [LONG.code, LONG.figure].map((it) => headed.headings.findIndex((own) => it.test(own)));
  const codes = [...new Set(textsOf(headed.body, codeColumn))].filter((code) => isRateHeading(words(code)));
  return codes.length > 0
    ? { ...headed, sources: codes.map((heading) => ({ heading, column, codeColumn })) }
    : undefined;
}

/** Two tenors make a table of rates. One does only if there are no other figures, which would be prices. */
function wideLayout(table: Table): RateLayout | undefined {
  const headedBy = (count: number, names: (heading: string) => unknown): Headed | undefined =>
    splitAtHeader(table, (headings) => !H15_NOTE.test(headings[0]) && headings.filter(names).length >= count);
  const several = headedBy(2, rateSeriesOf);
  const found = several ?? headedBy(1, isRateHeading);
  if (!found) return undefined;
  const { header, body } = found;
  const sources = header.cells.flatMap((heading, column) =>
    holdsRates(heading, body, column) ? { heading, column } : [],
  );
  const hasFigures = (column: number): boolean =>
    textsOf(body.slice(0, SAMPLE_ROWS), column).some((text) => isNumber(text) && !isDate(text));
  const isRates = (column: number): boolean => sources.some((source) => source.column === column);
  const isDates = (column: number): boolean => DATE_HEADING.test(found.headings[column]);
  const areAlone = header.cells.every(
    (cell, column) => !cell || isRates(column) || isDates(column) || !hasFigures(column),
  );
  // 3M is also a company, and a row of figures with a rate's name in it is no header.
  const isTelling = sources.some(({ heading }) => words(heading) !== '3m') && !header.cells.some(isDate);
  return (several && sources.length > 1) || (areAlone && isTelling) ? { ...found, sources } : undefined;
}

export function findRates(table: Table): RateLayout | undefined {
  return longLayout(table) ?? wideLayout(table);
}

type Series = Source & RateSeries & { label: string; rows: Row[] };

function seriesIn({ file }: Table, { sources, above, header }: RateLayout, all: Row[]): Series[] {
  const known = sources.flatMap((source) => {
    const series = rateSeriesOf(words(source.heading));
    return series ? { ...source, ...series, label: series.label ?? source.heading } : [];
  });
  if (known.length === 0) {
    throw badFile(
      file,
      `holds interest rates that make no curve (${listed(sources.slice(0, 3).map(({ heading }) => quote(heading)))}). ` +
        'Load daily Treasury yields or bill rates, an overnight rate such as SOFR, or the ECB’s spot rates.',
    );
  }
  const title = [...above, header].find(({ cells }) => cells.some((cell) => ZERO_TITLE.test(words(cell))));
  if (title && known.every(({ currency }) => currency === undefined)) {
    throw badFile(file, `holds zero or forward rates, by line ${title.line}, not par yields: type them as a curve.`);
  }
  const { codeColumn } = known[0];
  const byCode = codeColumn === undefined ? undefined : Map.groupBy(all, ({ cells }) => cells[codeColumn]);
  return known
    .map((each) => ({ ...each, rows: byCode ? (byCode.get(each.heading) ?? []) : all }))
    .filter(({ rows, column }) => rows.some(({ cells }) => !isMissing(cells[column])))
    .sort((a, b) => monthsOf(a) - monthsOf(b));
}

export function readYields(table: Table, layout: RateLayout): { yields: YieldQuote[]; badRows: BadRow[] } {
  const { file } = table;
  const { header, headings, body } = layout;
  const headed = headings.findIndex((heading) => DATE_HEADING.test(heading) || RATE_DATE.test(heading));
  const dateColumn =
    headed >= 0 ? headed : (body.find(({ cells }) => cells.some(isDate))?.cells.findIndex(isDate) ?? -1);
  if (dateColumn < 0) throw badFile(file, 'has interest rates but no column of dates.');
  const { badRows, report } = badRowList(file);
  const { column: figureColumn, codeColumn } = layout.sources[0];
  const needed = codeColumn === undefined ? undefined : Math.max(figureColumn, codeColumn, dateColumn) + 1;
  const dated = datedRows(table, { header, rows: body, dateColumn }, report, needed);
  const dates = new Map(dated.map(({ row, date }) => [row, date]));
  const series = seriesIn(table, layout, [...dates.keys()]);
  const twice = series.find((a, i) =>
    series.slice(0, i).some((b) => a.basis !== 'overnight' && a.basis === b.basis && monthsOf(a) === monthsOf(b)),
  );
  if (twice)
    throw badFile(
      file,
      `has two ${codeColumn === undefined ? 'columns' : 'series'} for ${quote(twice.label)}: remove one.`,
    );
  const cellsIn = (some: Series[]) => some.flatMap(({ rows, column }) => [...cellsOf(rows, [column])]);
  const inPercent = series.some((each) => each.inPercent === true || header.cells[each.column].includes('%'));
  const read = percentReader(table, cellsIn(series), { ...YIELD, inPercent, telling: cellsIn(series.slice(-1)) });
  const yields = series.flatMap(({ rows, column, label, basis, length, currency }) =>
    rows.flatMap((row) => {
      const [text, date] = [row.cells[column], dates.get(row)];
      const quoted = read(text);
      if (date && quoted !== undefined && quoted > POSSIBLE.low && quoted < POSSIBLE.high) {
        return { file, line: row.line, date, label, basis, length, currency, quoted };
      }
      if (!isMissing(text)) report(row, `${label} is ${quote(text)}: it must be a yield between -5% and 50%`);
      return [];
    }),
  );
  return { yields, badRows };
}
