/** Recognises a file of positions, and reads it. */
import { quote } from '../../../src-engine/index.ts';
import type { FileBytes, Question, ReadOptions } from '../../platform/tables/api.ts';
import { Ambiguity, badFile } from '../../platform/tables/options.ts';
import { laterQuestions } from '../../platform/tables/questions.ts';
import { readTable, type Row, type Table } from '../../platform/tables/table.ts';
import { columnsOf, isHeader, listsTrades } from './columns.ts';
import { readHoldings, type Listing } from './holdings.ts';
import { activityListing, isActivityStatement } from './layouts/activity.ts';
import { bareListing } from './layouts/bare-list.ts';
import { columnarListing } from './layouts/columnar.ts';
import { isMarkup, readFlexXml } from './layouts/flex-xml.ts';
import { excerpt, type Statement } from './statement.ts';
import { isTemplateHeader, readTemplate } from './template/read.ts';

/** A book of 300 positions is a large one. */
const MAX_POSITIONS = 20_000;

/** Titles above a header are never longer than this. */
const MOST_TITLE_ROWS = 60;

function lackOf(rows: Row[]): string {
  const top = rows.slice(0, MOST_TITLE_ROWS);
  for (const [has, lacks] of [
    ['quantity', 'Symbol'],
    ['symbol', 'Quantity'],
  ] as const) {
    const header = top.find((row) => columnsOf(row).has(has));
    if (header) return `line ${header.line} has a heading for the ${has}, but none such as ${lacks}`;
  }
  const needs = 'it needs the headings Symbol and Quantity, or just those two on each line';
  return `${needs}, and line ${rows[0].line} is ${quote(excerpt(rows[0]))}`;
}

function listingOf(table: Table): Listing {
  const { file, rows } = table;
  const listing = isActivityStatement(rows) ? activityListing(table) : (columnarListing(rows) ?? bareListing(rows));
  if (listing) return listing;
  const trades = rows.find((row) => isHeader(row) && listsTrades(row));
  if (trades)
    throw badFile(file, `lists trades from line ${trades.line}, not open positions: export the positions instead.`);
  throw badFile(file, `is not a list of positions: ${lackOf(rows)}.`);
}

function assertFew(file: string, count: number): void {
  if (count > MAX_POSITIONS) throw badFile(file, `has ${count} positions: the limit is ${MAX_POSITIONS}.`);
}

function readListing(table: Table, listing: Listing): Statement {
  assertFew(table.file, listing.entries.length);
  return readHoldings(table, listing);
}

async function statementOf({ name, base64 }: FileBytes, options?: ReadOptions): Promise<Statement> {
  const bytes = Buffer.from(base64, 'base64');
  if (isMarkup(bytes)) return readListing(...readFlexXml(name, bytes, options));
  const table = await readTable(name, bytes, options);
  const header = table.rows.find(isTemplateHeader);
  if (header) {
    const statement = readTemplate(table, header);
    assertFew(table.file, statement.holdings.length + statement.leftOut.length);
    return statement;
  }
  return readListing(table, listingOf(table));
}

export async function readStatement(request: {
  file: FileBytes;
  options?: ReadOptions;
}): Promise<Statement | { question: Question; otherQuestions: Question[] }> {
  try {
    return await statementOf(request.file, request.options);
  } catch (error) {
    if (!(error instanceof Ambiguity)) throw error;
    const later = await laterQuestions(error.question, request.options ?? {}, (options) =>
      statementOf(request.file, options),
    );
    return { question: error.question, otherQuestions: later.questions };
  }
}
