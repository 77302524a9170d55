/** Recognises a file of positions, and reads it. */
import type { FileBytes, Question, ReadOptions } from '../api.ts';
import { Ambiguity, badFile } from '../tables/options.ts';
import { readTables, type Table } from '../tables/table.ts';
import { isHeader, listsTrades } from './columns.ts';
import { readHoldings, type Listing } from './holdings.ts';
import { activityListing, isActivityStatement } from './layouts/activity.ts';
import { bareListing } from './layouts/bare-list.ts';
import { columnarListing } from './layouts/columnar.ts';
import type { Statement } from './statement.ts';
import { isTemplateHeader, readTemplate } from './template/read.ts';

/** A book of 300 positions is a large one. */
const MAX_POSITIONS = 20_000;

function listingOf({ file, rows }: Table): Listing {
  const isActivity = isActivityStatement(rows);
  const listing = isActivity ? activityListing(rows) : (columnarListing(rows) ?? bareListing(rows));
  if (listing) return listing;
  if (isActivity) throw badFile(file, 'is an activity statement without an Open Positions section.');
  if (rows.some((row) => isHeader(row) && listsTrades(row))) {
    throw badFile(file, 'lists trades, not open positions: export the positions instead.');
  }
  throw badFile(
    file,
    'is not a list of positions: it needs the headings Symbol and Quantity, or just those two on each line.',
  );
}

function assertFew(file: string, count: number): void {
  if (count > MAX_POSITIONS) throw badFile(file, `has ${count} positions: the limit is ${MAX_POSITIONS}.`);
}

function statementOf(table: Table): Statement {
  const header = table.rows.find(isTemplateHeader);
  if (header) {
    const statement = readTemplate(table, header);
    assertFew(table.file, statement.holdings.length + statement.leftOut.length);
    return statement;
  }
  const listing = listingOf(table);
  assertFew(table.file, listing.entries.length);
  return readHoldings(table, listing);
}

export async function readStatement(request: {
  file: FileBytes;
  options?: ReadOptions;
}): Promise<Statement | { question: Question }> {
  try {
    const [table] = await readTables([request.file], request.options);
    return statementOf(table);
  } catch (error) {
    if (error instanceof Ambiguity) return { question: error.question };
    throw error;
  }
}
