/** Reads the template. A position is booked whole or not at all: a basket that lacks one name is another option. */
import { quote } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import { PAYOFF_KINDS, PAYOFFS } from '../../../common/payoffs.ts';
import { listed } from '../../../common/text.ts';
import { isDate } from '../../../platform/tables/dates.ts';
import { isNumber } from '../../../platform/tables/numbers.ts';
import { badFile } from '../../../platform/tables/options.ts';
import type { Row, Table } from '../../../platform/tables/table.ts';
import { parseRight } from '../../market/symbols/occ.ts';
import { isTotal } from '../categories.ts';
import { cellReader, type CellReader } from '../cells.ts';
import { headingKey, headingsOf } from '../columns.ts';
import {
  assertFits,
  attempt,
  badCell,
  excerpt,
  leftOutAt,
  Omission,
  type Holding,
  type Statement,
} from '../statement.ts';
import { checkedAccount, checkedTerms, oneLine, USUAL_MULTIPLIER } from '../terms.ts';
import { HEADINGS, unguarded, type Heading } from './format.ts';

type Cells = Record<Heading, string>;
interface Line {
  row: Row;
  cells: Cells;
}

const USERS_TEXT: Heading[] = ['Label', 'Name', 'Account'];
const OF_A_LEG: Heading[] = ['Id', 'Name', 'Weight'];
const OF_A_POSITION = HEADINGS.filter((heading) => !OF_A_LEG.includes(heading));
const OF_AN_OPTION: Heading[] = ['Payoff', 'Right', 'Strike', 'Expiry', 'Exercise', 'Exercise dates', 'Multiplier'];

export function isTemplateHeader(row: Row): boolean {
  const keys = headingsOf(row);
  const has = (heading: string): boolean => keys.includes(heading);
  return has('name') && has('quantity') && !['symbol', 'ticker'].some(has) && ['kind', 'payoff', 'right'].some(has);
}

function linesUnder(header: Row, rows: Row[]): Line[] {
  const keys = headingsOf(header);
  const columns = HEADINGS.map((heading) => ({ heading, column: keys.indexOf(headingKey(heading)) }));
  return rows.map((row) => {
    const pairs = columns.map(({ heading, column }) => {
      const [text, raw] = [row.cells[column] ?? '', row.raw?.[column] ?? ''];
      return [heading, USERS_TEXT.includes(heading) ? unguarded(raw.startsWith("'") ? raw : text) : text];
    });
    return { row, cells: Object.fromEntries(pairs) as Cells };
  });
}

/** Rows with one Id are one position. A row that has only a name and a weight goes on from the row above. */
function positionsIn(lines: Line[]): Line[][] {
  let previous: string | Line | undefined;
  const groups = Map.groupBy(lines, (line) => {
    const goesOn = line.cells.Name !== '' && OF_A_POSITION.every((heading) => line.cells[heading] === '');
    return (previous = line.cells.Id || ((goesOn ? previous : undefined) ?? line));
  });
  return [...groups.values()];
}

/** The position's own cells, from whichever of its rows have them. */
function sharedCells(lines: Line[]): Cells {
  const shared = { ...lines[0].cells };
  for (const heading of OF_A_POSITION) {
    const texts = [...new Set(lines.map(({ cells }) => cells[heading]))].filter(Boolean);
    if (texts.length > 1) throw badCell(heading, texts[1], `differs from ${quote(texts[0])} under the same Id`);
    shared[heading] = texts.at(0) ?? '';
  }
  return shared;
}

/** A spreadsheet may have rewritten a lone date in its own way, with spaces in it. */
const datesIn = (text: string): string[] => (isDate(text) ? [text] : text.split(/[\s;,]+/).filter(Boolean));

function exerciseOf(cells: Cells, read: CellReader): string | IsoDate[] {
  const dates = datesIn(cells['Exercise dates']);
  const style = cells.Exercise.toLowerCase() || (dates.length > 0 ? 'bermudan' : 'american');
  if (!['american', 'european', 'bermudan'].includes(style)) {
    throw badCell('Exercise', cells.Exercise, 'must be american, european or bermudan');
  }
  if ((style === 'bermudan') !== dates.length > 0) {
    throw badCell('Exercise dates', cells['Exercise dates'], 'must be empty unless the exercise is bermudan');
  }
  return style === 'bermudan' ? dates.map((text) => read.date('Exercise dates', text)) : style;
}

function payoffOf({ Payoff }: Cells): string {
  const key = headingKey(Payoff || 'basket');
  const payoff = PAYOFF_KINDS.find((kind) => [kind, PAYOFFS[kind].word].map(headingKey).includes(key));
  if (payoff) return payoff;
  const words = PAYOFF_KINDS.map((kind) => PAYOFFS[kind].word);
  throw badCell('Payoff', Payoff, `must be ${words.slice(0, -1).join(', ')} or ${words.at(-1)}`);
}

function optionOf(lines: Line[], cells: Cells, read: CellReader): object {
  const right = parseRight(cells.Right);
  if (!right) throw badCell('Right', cells.Right, 'must be put or call');
  return {
    kind: 'option',
    payoff: payoffOf(cells),
    right,
    strike: read.number('Strike', cells.Strike),
    legs: lines.map(({ cells: { Name, Weight } }) => ({
      name: Name,
      weight: Weight === '' && lines.length === 1 ? 1 : read.number('Weight', Weight),
    })),
    expiry: read.date('Expiry', cells.Expiry),
    exercise: exerciseOf(cells, read),
    multiplier: cells.Multiplier === '' ? USUAL_MULTIPLIER : read.number('Multiplier', cells.Multiplier),
    method: cells.Method.toLowerCase() || 'auto',
    accuracy: cells.Accuracy.toLowerCase() || 'standard',
  };
}

function sharesOf(lines: Line[], cells: Cells): object {
  const stray = [...OF_AN_OPTION, 'Weight' as const].find((heading) => cells[heading] !== '');
  if (stray) throw badCell(stray, cells[stray], 'must be empty for shares');
  if (lines.length > 1) throw new Omission('bad', 'Shares must have one row: only an option can have several names.');
  return { kind: 'shares', name: cells.Name };
}

function holdingOf(lines: Line[], header: Row, read: CellReader, table: Table): Holding {
  for (const { row, cells } of lines) {
    assertFits(row, header);
    for (const heading of USERS_TEXT) table.confirm(cells[heading]);
  }
  const cells = sharedCells(lines);
  const isNameless = lines.every((line) => line.cells.Name === '');
  if (isNameless && (lines[0].row.cells.some(isTotal) || ![cells.Quantity, cells.Strike].some(isNumber))) {
    throw new Omission('no-position', 'A total or a note.');
  }
  const kind = cells.Kind.toLowerCase() || (OF_AN_OPTION.some((heading) => cells[heading]) ? 'option' : 'shares');
  if (!/^(option|shares?|stock)$/.test(kind)) throw badCell('Kind', cells.Kind, 'must be option or shares');
  if (!/^([a-z]{3})?$/i.test(cells.Currency)) throw badCell('Currency', cells.Currency, 'must be three letters');
  const held = kind === 'option' ? optionOf(lines, cells, read) : sharesOf(lines, cells);
  const quantity = read.number('Quantity', cells.Quantity);
  return {
    line: lines[0].row.line,
    text: excerpt(lines[0].row),
    terms: checkedTerms({ ...held, quantity, ...(cells.Label && { label: oneLine(cells.Label) }) }),
    account: checkedAccount(cells.Account),
    currency: cells.Currency.toUpperCase() || undefined,
    notes: [],
  };
}

/** A misspelt heading would let a default stand in for its column. */
function headerWarnings({ file }: Table, header: Row): string[] {
  const keys = headingsOf(header);
  const isKnown = (key: string): boolean => HEADINGS.some((heading) => headingKey(heading) === key);
  const repeated = keys.findIndex((key, column) => isKnown(key) && keys.indexOf(key) < column);
  if (repeated >= 0) throw badFile(file, `has two columns headed ${quote(header.cells[repeated])}.`);
  const unknown = header.cells.filter((cell, column) => cell !== '' && !isKnown(keys[column]));
  return unknown.length > 0 ? [`The template has no column ${listed(unknown.map(quote))}: it was not read.`] : [];
}

export function readTemplate(table: Table, header: Row): Statement {
  const warnings = headerWarnings(table, header);
  const rows = table.rows.filter((row) => row.line > header.line && row.cells.join() !== header.cells.join());
  const lines = linesUnder(header, rows);
  const cellsIn = (texts: (cells: Cells) => string[]) =>
    lines.flatMap(({ row, cells }) => texts(cells).map((text) => ({ line: row.line, text })));
  const read = cellReader(
    table,
    cellsIn((cells) => [cells.Quantity, cells.Weight, cells.Strike, cells.Multiplier]),
    cellsIn((cells) => [cells.Expiry, ...datesIn(cells['Exercise dates'])]),
  );
  const [holdings, leftOut]: [Holding[], Statement['leftOut']] = [[], []];
  for (const group of positionsIn(lines)) {
    const outcome = attempt(() => holdingOf(group, header, read, table));
    if (!(outcome instanceof Omission)) holdings.push(outcome);
    else {
      const reason =
        group.length > 1 ? `${outcome.message} All ${group.length} of its rows are left out.` : outcome.message;
      leftOut.push({ ...leftOutAt(group[0].row, outcome), reason });
    }
  }
  const accounts = [...new Set(holdings.flatMap(({ account }) => account ?? []))];
  return { layout: 'Frontfix template', exactNames: true, accounts, holdings, leftOut, warnings };
}
