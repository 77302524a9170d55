/**
 * Which columns of a history hold closes, and whose. The layouts are: wide, with a column for each name; one name to a
 * file, with a close among other columns; long, with a column of names; and fields over names, in a header of two rows.
 */
import { parse as parsePath } from 'node:path';
import { quote } from '../../../../src-engine/index.ts';
import type { Question } from '../../../platform/tables/api.ts';
import type { DatedLayout } from '../../../platform/tables/dated-rows.ts';
import { words } from '../../../platform/tables/headings.ts';
import { isMissing, isNumber } from '../../../platform/tables/numbers.ts';
import { Ambiguity, badFile } from '../../../platform/tables/options.ts';
import type { Row, Table } from '../../../platform/tables/table.ts';
import { ADJUSTED, CLOSE, HIGH, LOW, NAME_HEADINGS, OPEN, OTHER_FIELD } from '../reading/headings.ts';
import { crosses, withinDailyRange } from './daily-range.ts';
import { objectionToCloses, objectionToNames } from './evidence.ts';

/** The answer that no column is the close of one asset, because each is an asset of its own. */
const EACH_COLUMN = 'each';
const EACH_CHOICE = { value: EACH_COLUMN, label: 'each column is another asset' };
/** A table with more columns of figures than this is not one asset's. */
const MOST_CHOICES = 8;
const NAME_AND_FIELD = /^(.+?)[ ._]+(adj(?:usted)?[ ._]*close|adjusted|close)$/i;
const ROW_NUMBER = /^(|id|index|no|nr|row|unnamed \d+)$/;

export interface PriceColumns {
  /** The asset's name, or the column that holds it. Undefined if the file does not say. */
  name: string | number | undefined;
  close: number;
  /** The same as `close` where the file has only one of them. */
  adjusted: number;
}

export interface Prices {
  prices: PriceColumns[];
  warnings: string[];
}

/** `above` are all the rows before the data, the header among them. */
type Frame = DatedLayout & { above: Row[] };

interface Field {
  column: number;
  name: PriceColumns['name'];
  heading: string;
}

const isClose = (heading: string): boolean => CLOSE.test(words(heading)) || ADJUSTED.test(words(heading));
const isQuoteField = (heading: string): boolean => [OPEN, HIGH, LOW, OTHER_FIELD].some((it) => it.test(words(heading)));

/** A merged cell has its text only in its first column. */
const filled = (cells: string[], column: number): string => cells.slice(0, column + 1).findLast(Boolean) ?? '';

/** The row of names that goes with a row of fields: labelled as such, or needed because a field comes more than once. */
function twoRowHeader({ above, dateColumn }: Frame): { fields: Row; names: Row } | undefined {
  const others = ({ cells }: Row): string[] => cells.filter((_, column) => column !== dateColumn);
  const fields = above.findLast((row) => others(row).some(isClose));
  if (!fields) return undefined;
  const headings = others(fields);
  const repeats = headings.length > 1 && (new Set(headings).size < headings.length || headings.includes(''));
  const at = above.indexOf(fields);
  const names = [above[at + 1], above[at - 1]].find((row: Row | undefined) => {
    if (!row) return false;
    if (NAME_HEADINGS[0].test(words(row.cells[dateColumn]))) return row.cells.length === fields.cells.length;
    return repeats && new Set(others(row).filter(Boolean)).size > 1;
  });
  return names && { fields, names };
}

function fieldsOf(frame: Frame): Field[] {
  const { header, dateColumn } = frame;
  const columns = [...header.cells.keys()].filter((column) => column !== dateColumn);
  const two = twoRowHeader(frame);
  if (two) {
    const [names, fields] = [two.names, two.fields].map(({ cells }) => cells.with(dateColumn, ''));
    return columns
      .filter((column) => names[column] || fields[column])
      .map((column) => ({ column, name: filled(names, column), heading: filled(fields, column) }));
  }
  const headed = (pattern: RegExp) => columns.filter((column) => pattern.test(words(header.cells[column])));
  // RIC and ASSET may be tickers, over prices.
  const holdsPrices = (column: number): boolean =>
    frame.rows.some(({ cells }) => /^\d+[.,]\d+$/.test(cells.at(column) ?? ''));
  const name = NAME_HEADINGS.flatMap(headed).find((column) => !holdsPrices(column));
  const joined = !columns.some((column) => isClose(header.cells[column]));
  return columns.map((column) => {
    const both = joined && NAME_AND_FIELD.exec(header.cells[column]);
    return both ? { column, name: both[1], heading: both[2] } : { column, name, heading: header.cells[column] };
  });
}

function askForClose(file: string, cause: string, fields: Field[], mayBeWide = false): Ambiguity {
  const choices = [...new Set(fields.map(({ heading }) => heading))].map((value) => ({ value, label: value }));
  if (mayBeWide) choices.push(EACH_CHOICE);
  return new Ambiguity({ option: 'closeColumn', message: `${file} ${cause}: which holds the closes?`, choices });
}

/** Pairs each name's close with its adjusted close. Columns of other fields are passed over. */
function closesAmong({ file, options }: Table, fields: Field[]): PriceColumns[] {
  return [...Map.groupBy(fields, ({ name }) => name)].flatMap(([name, own]) => {
    const chosen = own.filter(({ heading }) => options.closeColumn && words(heading) === words(options.closeColumn));
    const [close, adjusted] = [CLOSE, ADJUSTED].map((pattern) => {
      const isChosen = chosen.length > 0 && ADJUSTED.test(words(chosen[0].heading)) === (pattern === ADJUSTED);
      const found = isChosen ? chosen : own.filter(({ heading }) => pattern.test(words(heading)));
      if (found.length <= 1) return found.at(0)?.column;
      if (new Set(found.map(({ heading }) => words(heading))).size === 1) {
        throw badFile(file, `has two columns named ${quote(found[1].heading)}: rename or remove one.`);
      }
      throw askForClose(file, `has the columns ${found.map(({ heading }) => quote(heading)).join(' and ')}`, found);
    });
    const either = close ?? adjusted;
    return either === undefined ? [] : [{ name, close: either, adjusted: adjusted ?? either }];
  });
}

/** For one asset's quotes under headings that name no close. Undefined if the columns are not such quotes. */
function unheadedClose(table: Table, frame: Frame, numeric: Field[]): Prices | undefined {
  const { file } = table;
  // OPEN and LOW are tickers too, so two such headings prove nothing.
  const isQuotes = numeric.filter(({ heading }) => isQuoteField(heading)).length > 2;
  const isLong = numeric.some(({ name }) => typeof name === 'number');
  const inside = withinDailyRange(table, frame.rows, numeric);
  const onlyOne = (fields: Field[]) => (fields.length === 1 ? fields[0] : undefined);
  const likely = onlyOne(inside.filter(({ heading }) => !isQuoteField(heading)));
  if (isQuotes && likely && numeric.some(({ heading }) => OPEN.test(words(heading)))) {
    const { name, column, heading } = likely;
    const warning = `${file} has no column headed "Close": ${quote(heading)} is used, as it lies between the low and the high.`;
    return { prices: [{ name, close: column, adjusted: column }], warnings: [warning] };
  }
  if (!isQuotes && !isLong && !(inside.length > 1 && crosses(table, frame.rows, inside))) return undefined;
  throw askForClose(file, 'has no column headed "Close"', numeric, !isLong);
}

/** Why a column is no asset's prices. ID and INDEX may be assets, so row numbers must also be whole numbers. */
function faultOf({ heading, column }: Field, rows: Row[]): string | undefined {
  const texts = rows.map(({ cells }) => cells.at(column) ?? '');
  if (heading === '' || (ROW_NUMBER.test(words(heading)) && texts.every((text) => /^\d*$/.test(text))))
    return 'names no asset';
  return texts.some(isNumber) ? undefined : 'holds no prices';
}

function askIfPrices({ file }: Table, { header }: Frame, objection: string, choices: Question['choices']): Ambiguity {
  const message =
    `${file}, line ${Math.max(header.line, 1)}: this may not be a price history, as ${objection}. ` +
    'Interest rates need their tenors for headings, such as "3 Mo". If these are prices, which holds the closes?';
  return new Ambiguity({ option: 'closeColumn', message, choices });
}

/** Asks unless the user has named the column, or said that every column is prices. */
function confirmCloses(table: Table, frame: Frame, fields: Field[], prices: PriceColumns[]): void {
  const answer = words(table.options.closeColumn);
  for (const { name = parsePath(table.file).name, close } of prices) {
    const heading = fields.find(({ column }) => column === close)?.heading ?? '';
    if (answer === EACH_COLUMN || answer === words(heading)) continue;
    const parts =
      typeof name === 'number'
        ? Map.groupBy(frame.rows, ({ cells }) => cells.at(name) ?? '')
        : [[name, frame.rows] as const];
    const objection = [...parts]
      .map(([own, rows]) => objectionToCloses({ name: own, column: close }, rows))
      .find(Boolean);
    if (objection) throw askIfPrices(table, frame, objection, [{ value: heading, label: heading }]);
  }
}

function confirmNames(table: Table, frame: Frame, numeric: Field[]): void {
  const columns = numeric.map(({ heading, column }) => ({ name: heading, column }));
  const objection = objectionToNames(columns, frame, table.options);
  if (!objection) return;
  const single =
    numeric.length > MOST_CHOICES ? [] : numeric.map(({ heading }) => ({ value: heading, label: heading }));
  throw askIfPrices(table, frame, objection, [...single, EACH_CHOICE]);
}

export function priceColumns(table: Table, frame: Frame): Prices {
  const { file } = table;
  const { rows } = frame;
  const fields = fieldsOf(frame);
  const prices = closesAmong(table, fields);
  if (prices.length > 0) {
    confirmCloses(table, frame, fields, prices);
    return { prices, warnings: [] };
  }
  const faults = fields.map((field) => faultOf(field, rows));
  const numeric = fields.filter(({ column, name }, i) => !faults[i] && column !== name);
  if (numeric.length === 0) throw badFile(file, 'has dates but no column of prices.');
  const warnings = fields.flatMap(({ heading, column }, i) => {
    const isBlank = heading === '' && rows.every(({ cells }) => isMissing(cells.at(column) ?? ''));
    return !faults[i] || isBlank
      ? []
      : `${file}: column ${column + 1}, ${quote(heading)}, ${faults[i]} and is left out.`;
  });
  const wide = numeric.map(({ heading, column }) => ({ name: heading, close: column, adjusted: column }));
  if (table.options.closeColumn === EACH_COLUMN) return { prices: wide, warnings };
  const single = unheadedClose(table, frame, numeric);
  if (!single) confirmNames(table, frame, numeric);
  return single ?? { prices: wide, warnings };
}
