/** Dates as people and spreadsheets write them. A time of day and its zone are dropped: the day is the one written. */
import { quote } from '../../../src-engine/index.ts';
import { addDays, isoDate, type IsoDate } from '../../common/dates.ts';
import type { ReadOptions } from './api.ts';
import { inferConvention } from './convention.ts';
import { Ambiguity } from './options.ts';
import { narrowed, type Cell, type Table } from './table.ts';

type DateOrder = NonNullable<ReadOptions['dateOrder']>;

/** How a column of dates is headed, as `words`. */
export const DATE_HEADING =
  /^((trade|trading|price|observation|new|as of) ?)?(dates?|datetime|timestamp|time|day|datum|fecha|data|日付|日期|дата)( |$)/;

const TIME = /(T|,?\s+)\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)?(\s*[ap]\.?m\.?)?\s*([a-z]{1,4})?\s*([-+]\d{2}(:?\d{2})?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
/** A year written with two digits is in the 1900s from this one on. */
const CENTURY_PIVOT = 70;
/** A spreadsheet counts days from here. Counts from 1954 to 2064 are taken as dates. */
const SERIAL = { origin: '1899-12-30', pattern: /^[2-5]\d{4}([.,]\d+)?$/ };

let monthNames: [name: string, month: number][] | undefined;

/** The month whose name starts with `word` in one of the languages, if there is only one. */
function monthOf(word: string): number | undefined {
  monthNames ??= LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, i): [string, number] => [
      format.format(Date.UTC(2001, i)).toLowerCase(),
      i + 1,
    ]);
  }).concat([['mrz', 3]]);
  const months = new Set(monthNames.filter(([name]) => name.startsWith(word.toLowerCase())).map(([, month]) => month));
  return word.length >= 3 && months.size === 1 ? [...months][0] : undefined;
}

function assemble(year: string, month: string, day: string): IsoDate | undefined {
  if (!/^(\d\d|19\d\d|2[01]\d\d)$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  const century = year.length > 2 ? 0 : Number(year) < CENTURY_PIVOT ? 2000 : 1900;
  return isoDate(century + Number(year), /^\d\d?$/.test(month) ? Number(month) : (monthOf(month) ?? 0), Number(day));
}

export function parseDate(text: string, order: DateOrder): IsoDate | undefined {
  const bare = narrowed(text).replace(TIME, '').replace(WEEKDAY, '');
  if (SERIAL.pattern.test(bare)) return addDays(SERIAL.origin, Number.parseInt(bare));
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(bare) ?? /^(\d\d?)(\p{L}{3})(\d{2,4})$/u.exec(bare);
  const parts =
    compact?.slice(1) ??
    bare
      .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
      .split(/[-/.,\s年月日]+/)
      .filter(Boolean);
  if (parts.length !== 3) return undefined;
  const [first, second, third] = parts;
  if (/^\d{4}$/.test(first)) return assemble(first, second, third);
  const isWord = (part: string): boolean => /\D/.test(part);
  const monthFirst = isWord(first) || (order === 'mdy' && !isWord(second));
  return monthFirst ? assemble(third, first, second) : assemble(third, second, first);
}

export function isDate(text: string): boolean {
  return (parseDate(text, 'dmy') ?? parseDate(text, 'mdy')) !== undefined;
}

/** Whether a date is written as a spreadsheet's count of days, which a price can look like. */
export function isSerial(text: string): boolean {
  return SERIAL.pattern.test(text);
}

function dateOrderOf({ file, options }: Table, cells: Iterable<Cell>): DateOrder {
  const verdict = inferConvention(cells, ['dmy', 'mdy'], parseDate, options.dateOrder);
  if ('convention' in verdict) return verdict.convention;
  const { unclear, mixed } = verdict;
  const cause = mixed
    ? 'has its day and month in another order than other dates'
    : 'may have the day or the month first';
  throw new Ambiguity({
    option: 'dateOrder',
    message: `${file}, line ${unclear.line}: ${quote(unclear.text)} ${cause}.`,
    choices: [
      { value: 'dmy', label: 'day first' },
      { value: 'mdy', label: 'month first' },
    ],
  });
}

/** A reader for these cells, which must share one order of day and month. Asks if they do not show which. */
export function dateReader(table: Table, cells: Iterable<Cell>): (text: string) => IsoDate | undefined {
  const order = dateOrderOf(table, cells);
  return (text) => parseDate(text, order);
}
