/** Lists of cash dividends: an ex-date and an amount in each row, for one name or with a column of names. */
import { quote } from '../../../src-engine/index.ts';
import { addDays, daysBetween, type IsoDate } from '../../common/dates.ts';
import { nameKey } from '../../common/names.ts';
import { listed } from '../../common/text.ts';
import type { BadRow } from '../../platform/tables/api.ts';
import { badRowList, datedRows } from '../../platform/tables/dated-rows.ts';
import { DATE_HEADING } from '../../platform/tables/dates.ts';
import { splitAtHeader, words, type Headed } from '../../platform/tables/headings.ts';
import { numberReader } from '../../platform/tables/numbers.ts';
import { badFile } from '../../platform/tables/options.ts';
import { cellsOf, type Table } from '../../platform/tables/table.ts';
import type { CashDividend, MarketPatch } from './calibrations/api.ts';
import { nameReader } from './reading/asset-name.ts';
import { ADJUSTED, CLOSE, NAME_HEADINGS } from './reading/headings.ts';
import { Unfit } from './reading/unfit.ts';

const EX_DATE = /^ex ?(eff |div(idend)? ?)?(date|day|tag|datum)$/;
const DIVIDEND = /^(cash )?dividend(s|e|en)?( ?(amount|per share))?( [a-z]{3})?$/;
const AMOUNT = /^(cash |div )?(amount|betrag)( per share)?( [a-z]{3})?$/;
const NOT_CASH = /stock|split|scrip/;
/** Fifty-two weeks, so that a repeated ex-date falls on the same weekday. */
const YEAR_DAYS = 364;
/** Ex-dates drift by up to this from year to year. It is less than the gap between monthly ones. */
const DRIFT_DAYS = 20;

export interface Dividend extends CashDividend {
  name: string;
  file: string;
}

export interface DividendList {
  dividends: Dividend[];
  badRows: BadRow[];
  /** Whether the file names no asset, so that its dividends have the name it was given. */
  unnamed: boolean;
}

const columnOf = (headings: string[], ...patterns: RegExp[]): number =>
  patterns.map((pattern) => headings.findIndex((heading) => pattern.test(heading))).find((at) => at >= 0) ?? -1;

/** A price history with a column of dividends is not one: its adjusted closes already count them. */
export function findDividends(table: Table): Headed | undefined {
  return splitAtHeader(table, (headings) => {
    const has = (...patterns: RegExp[]): boolean => columnOf(headings, ...patterns) >= 0;
    if (has(EX_DATE)) return has(DIVIDEND, AMOUNT);
    return has(DATE_HEADING) && !has(CLOSE, ADJUSTED) && (has(DIVIDEND) || (has(AMOUNT) && /div/i.test(table.file)));
  });
}

export function readDividends(table: Table, { header, headings, body }: Headed, givenName: string): DividendList {
  const { file } = table;
  const dateColumn = columnOf(headings, EX_DATE, DATE_HEADING);
  const amountColumn = columnOf(headings, DIVIDEND, AMOUNT);
  const nameColumn = columnOf(headings, ...NAME_HEADINGS);
  const typeColumn = columnOf(headings, /^(dividend )?type$/);
  if (body.length === 0) throw badFile(file, 'has only a header: there are no dividends under it.');
  const { badRows, report } = badRowList(file);
  const needed = Math.max(dateColumn, amountColumn, nameColumn) + 1;
  const dated = datedRows(table, { header, rows: body, dateColumn }, report, needed);
  const read = numberReader(
    table,
    cellsOf(
      dated.map(({ row }) => row),
      [amountColumn],
    ),
  );
  const readName = nameReader();
  const lines = new Map<string, number>();
  const dividends = dated.flatMap(({ row, date }) => {
    const [text, type = ''] = [row.cells[amountColumn], row.cells[typeColumn] as string | undefined];
    const { name, fault } = readName(nameColumn < 0 ? givenName : row.cells[nameColumn]);
    const amount = text.includes('%') ? undefined : read(text);
    const key = [nameKey(name), date, amount].join();
    if (fault) report(row, fault);
    else if (NOT_CASH.test(words(type))) report(row, `the type is ${quote(type)}: only cash dividends are read`);
    else if (amount === undefined || amount < 0)
      report(row, `the amount is ${quote(text)}: it must be cash per share, not below 0`);
    else if (lines.has(key)) report(row, `it repeats the dividend on line ${lines.get(key) ?? 0}`);
    else if (amount > 0) {
      if (nameColumn >= 0) table.confirm(name);
      lines.set(key, row.line);
      return { name, file, exDate: date, amount };
    }
    return [];
  });
  return { dividends, badRows, unnamed: nameColumn < 0 };
}

/** The dividends of the year up to the last one, again each year. None if they stopped over a year before `asOf`. */
function projected(known: CashDividend[], asOf: IsoDate, years: number): CashDividend[] {
  const last = known[known.length - 1].exDate;
  if (daysBetween(last, asOf) > YEAR_DAYS + DRIFT_DAYS) return [];
  const lastYear = known.filter(({ exDate }) => daysBetween(exDate, last) < YEAR_DAYS - DRIFT_DAYS);
  const horizon = addDays(asOf, years * (YEAR_DAYS + 1));
  return Array.from({ length: years + 1 }, (_, k) =>
    lastYear.map(({ exDate, amount }) => ({ exDate: addDays(exDate, (k + 1) * YEAR_DAYS), amount })),
  )
    .flat()
    .filter(({ exDate }) => exDate > asOf && exDate <= horizon);
}

/** Each name's dividends that go ex after `asOf`. A name with none is left as it is. */
export function fitDividends(all: Dividend[], asOf: IsoDate, years = 0): MarketPatch {
  if (all.length === 0) throw new Unfit('No row of dividends could be read.');
  const schedules = [...Map.groupBy(all, ({ name }) => nameKey(name)).values()].map((own) => {
    const { name, file } = own[0];
    const other = own.find((each) => each.file !== file);
    if (other) throw new Unfit(`${name} has dividends in both ${file} and ${other.file}: leave one out.`);
    const known = own
      .map(({ exDate, amount }) => ({ exDate, amount }))
      .sort((a, b) => a.exDate.localeCompare(b.exDate));
    const repeats = projected(known, asOf, years);
    return { name, repeats, dividends: [...known.filter(({ exDate }) => exDate > asOf), ...repeats] };
  });
  const namesWhere = (test: (schedule: (typeof schedules)[number]) => boolean): string[] =>
    schedules.filter(test).map(({ name }) => name);
  const [bygone, repeated] = [namesWhere((it) => it.dividends.length === 0), namesWhere((it) => it.repeats.length > 0)];
  const warnings = [
    bygone.length > 0 &&
      `Every dividend of ${listed(bygone)} went ex by ${asOf}, so none is used${years > 0 ? '' : ': project them to repeat the last year'}.`,
    repeated.length > 0 &&
      `The later dividends of ${listed(repeated)} are projected: they repeat the last year's, specials too.`,
  ];
  const assets = schedules.filter((it) => it.dividends.length > 0).map(({ name, dividends }) => ({ name, dividends }));
  const record = {
    kind: 'dividends' as const,
    files: [...new Set(all.map(({ file }) => file))],
    names: assets.map(({ name }) => name),
    ahead: assets.reduce((count, { dividends }) => count + dividends.length, 0),
    past: all.filter(({ exDate }) => exDate <= asOf).length,
    warnings: warnings.filter((warning) => warning !== false),
  };
  return { asOf, assets, fits: [record] };
}
