/** Interactive Brokers' Activity Statement: each row starts with its section, and with whether it is a header or data. */
import { quote } from '../../../../src-engine/index.ts';
import { badFile } from '../../../platform/tables/options.ts';
import type { Row, Table } from '../../../platform/tables/table.ts';
import { columnsOf, fieldsOf, type Columns, type Entry } from '../columns.ts';
import type { Listing } from '../holdings.ts';
import { parseOcc } from '../../market/symbols/occ.ts';
import { badCell, leftOutAt, Omission } from '../statement.ts';
import { englishCategory, englishHeading, isSummary, isTotalWord } from './activity-languages.ts';
import { passedOver } from './sections.ts';

export const INTERACTIVE_BROKERS = 'Interactive Brokers';

const POSITIONS = /^((long|short) )?open positions$/i;
const ACCOUNT_NUMBER = /^[A-Z]{1,2}[\d*]{4,}/i;
const IN_ENGLISH = 'download the statement in English.';

const isKind = ({ cells }: Row, kind: string): boolean => cells.at(1)?.toLowerCase() === kind;
const isDiscriminated = (row: Row): boolean => isKind(row, 'header') && /^DataDiscriminator$/i.test(row.cells[2] ?? '');
const columnsIn = (header: Row): Columns => columnsOf({ ...header, cells: header.cells.map(englishHeading) });

export const isActivityStatement = (rows: Row[]): boolean =>
  rows.some(
    (row) =>
      isDiscriminated(row) ||
      (isKind(row, 'header') && (POSITIONS.test(row.cells[0]) || /^statement$/i.test(row.cells[0]))),
  );

const sectionsWith = (rows: Row[], test: (row: Row) => boolean): Set<string> =>
  new Set(rows.filter(test).map(({ cells }) => cells[0]));

/** Trades have a discriminator too, but no summary rows. */
function positionSections(rows: Row[]): Set<string> {
  const named = sectionsWith(rows, ({ cells }) => POSITIONS.test(cells[0]));
  if (named.size > 0) return named;
  const discriminated = sectionsWith(rows, isDiscriminated);
  return sectionsWith(rows, ({ cells }) => discriminated.has(cells[0]) && isSummary(cells[2] ?? ''));
}

function listsInstruments(row: Row): boolean {
  const columns = isKind(row, 'header') ? columnsIn(row) : undefined;
  return columns !== undefined && columns.has('description') && columns.has('multiplier') && !columns.has('quantity');
}

/** The account that holds from this row on, if the row tells. */
function accountAt({ cells: [section, , key = '', value = ''] }: Row): string | undefined {
  const isNamed = /^account information$/i.test(section) || ACCOUNT_NUMBER.test(value);
  if (isNamed && /^account$/i.test(englishHeading(key))) return value.split(' ')[0];
  // A consolidated statement goes by the number of the first of its accounts, and then lists them all.
  const isList = value.split(/,\s*/).every((each) => ACCOUNT_NUMBER.test(each));
  return isList && new Set(value.match(/\d+/g)).size > 1 && value.includes(',') ? '' : undefined;
}

/** The data rows of some sections, each under the header before it and in the account named before that. */
function entriesIn(rows: Row[], sections: Set<string>): Entry[] {
  const entries: Entry[] = [];
  let list: { header: Row; columns: Columns } | undefined;
  let account = '';
  for (const row of rows) {
    if (!sections.has(row.cells[0])) account = accountAt(row) ?? account;
    else if (isKind(row, 'header')) list = { header: row, columns: columnsIn(row) };
    else if (isKind(row, 'data')) {
      const fields = fieldsOf(row, list?.columns);
      entries.push({ row, header: list?.header, fields: { ...fields, account: fields.account || account } });
    }
  }
  return entries;
}

/** The instruments' section has each option's root and underlying, which the positions' section may not. */
function withInstruments(entries: Entry[], instruments: Entry[]): Entry[] {
  const byDescription = Map.groupBy(instruments, ({ fields }) => fields.description);
  return entries.map((entry) => {
    const matches = byDescription.get(entry.fields.symbol) ?? [];
    if (new Set(matches.map(({ fields }) => fields.symbol)).size !== 1) return entry;
    const { symbol, underlying, multiplier } = matches[0].fields;
    const code = parseOcc(symbol) ? symbol : '';
    return {
      ...entry,
      fields: { ...entry.fields, code, underlying, multiplier: entry.fields.multiplier || multiplier },
    };
  });
}

/** The category follows the discriminator, in every language. */
function translated(entry: Entry): Entry | Omission {
  const [section, , discriminator = '', written = ''] = entry.row.cells;
  if (POSITIONS.test(section) && entry.header && columnsOf(entry.header).has('quantity')) return entry;
  if (isTotalWord(discriminator)) return omissionOf('total');
  if (!isSummary(discriminator)) return new Omission('no-position', 'A lot, which its summary row counts.');
  const category = englishCategory(written);
  if (category) return { ...entry, fields: { ...entry.fields, category } };
  return new Omission('unsupported', `Its category, ${quote(written)}, is not known as shares or options on them.`);
}

const omissionOf = (kind: string): Omission =>
  /^((sub)?total|notes?)$/i.test(kind)
    ? new Omission('no-position', 'A total or a note.')
    : badCell('The kind of row', kind, 'must be Header, Data or Total');

function assertReadable({ file, rows }: Table, sections: Set<string>): void {
  if (sections.size === 0) {
    const advice = `add that section, or ${IN_ENGLISH}`;
    const isEnglish = rows.some(({ cells }) => cells.some((cell) => /^(field name|asset category)$/i.test(cell)));
    throw badFile(file, `is an activity statement without an Open Positions section${isEnglish ? '.' : `: ${advice}`}`);
  }
  for (const header of rows.filter((row) => sections.has(row.cells[0]) && isDiscriminated(row))) {
    const columns = columnsIn(header);
    const needed = POSITIONS.test(header.cells[0]) ? [] : (['symbol', 'quantity', 'currency'] as const);
    const lacking = needed.find((field) => !columns.has(field));
    if (lacking) throw badFile(file, `has no known heading for the ${lacking} on line ${header.line}: ${IN_ENGLISH}`);
  }
}

export function activityListing(table: Table): Listing {
  const { rows } = table;
  const sections = positionSections(rows);
  assertReadable(table, sections);
  const isPosition = ({ cells }: Row): boolean => sections.has(cells[0]);
  const unread = rows.filter((row) => isPosition(row) && !isKind(row, 'header') && !isKind(row, 'data'));
  const others = Map.groupBy(
    rows.filter((row) => !isPosition(row)),
    ({ cells }) => cells[0],
  );
  const entries: Entry[] = [];
  const leftOut: Listing['leftOut'] = [
    ...unread.map((row) => leftOutAt(row, omissionOf(row.cells.at(1) ?? ''))),
    ...[...others.values()].map((part) => passedOver(part[0], part.length)),
  ];
  for (const entry of entriesIn(rows, sections)) {
    const outcome = translated(entry);
    if (outcome instanceof Omission) {
      leftOut.push({ ...leftOutAt(entry.row, outcome), account: entry.fields.account || undefined });
    } else entries.push(outcome);
  }
  return {
    layout: 'Interactive Brokers activity statement',
    broker: INTERACTIVE_BROKERS,
    entries: withInstruments(entries, entriesIn(rows, sectionsWith(rows, listsInstruments))),
    leftOut,
  };
}
