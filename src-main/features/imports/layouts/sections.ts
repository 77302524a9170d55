/** A statement as its runs of rows, each under a header, with the titles and the account that stand above it. */
import { isNumber } from '../../../platform/tables/numbers.ts';
import type { Row } from '../../../platform/tables/table.ts';
import { counted } from '../../../common/text.ts';
import { isCategory } from '../categories.ts';
import {
  columnsOf,
  fieldsOf,
  isHeader,
  listsHoldings,
  listsUnlistedHoldings,
  type Columns,
  type Entry,
} from '../columns.ts';
import { leftOutAt, Omission, type Statement } from '../statement.ts';
import { isTicker, parseContract } from '../symbols.ts';

const ACCOUNT_TITLES = [
  /^Positions for (?:account )?(?!All-Accounts)(.+?) as of /i,
  /^(?:Position|Account) Statement for (\S+)/i,
  /^(.*(?:\.{3}|…|X{3,}-?|\*{3,})\d{3,})$/i,
  /^([A-Z\d]\d{8})$/i,
];
/** Parts of a thinkorswim statement whose rows have symbols and quantities, and are not positions. */
const OTHER_TITLES = /^(profits and losses|account (order|trade) history|(forex )?account summary|\w+ statements)$/i;
/** A Flex report may mark where it, an account or a section begins and ends. */
const FLEX_MARKER = /^[BE]O[FAS]$/;

export interface Sections {
  headers: Row[];
  entries: Entry[];
  leftOut: Statement['leftOut'];
}

export const passedOver = (first: Row, count: number): Statement['leftOut'][number] =>
  leftOutAt(
    first,
    new Omission('no-position', `This part, of ${counted(count, 'row')}, does not list open positions.`),
  );

/** A row of one cell, unless that is a position that lacks its quantity. Above a header, a title may have a note. */
function titleOf({ cells }: Row, isOverHeader: boolean): string | undefined {
  const [text, ...others] = cells.filter(Boolean);
  const isSymbol =
    parseContract(text) !== undefined || (isTicker(text.replace(/^\//, '')) && text === text.toUpperCase());
  if (isOverHeader)
    return others.length === 0 || (others.length === 1 && !isSymbol && !isNumber(others[0])) ? text : undefined;
  return others.length === 0 && (!isSymbol || isCategory(text)) ? text : undefined;
}

function accountIn(title: string): string | undefined {
  return ACCOUNT_TITLES.map((pattern) => pattern.exec(title)?.[1]).find(Boolean);
}

/** Walks down a statement, remembering what it has passed. */
class Walk implements Sections {
  readonly headers: Row[] = [];
  readonly entries: Entry[] = [];
  readonly leftOut: Sections['leftOut'] = [];
  /** The parts that do not list positions. */
  readonly others: Row[][] = [];
  /** The list of positions that it is in, if any. */
  private list: { header: Row; columns: Columns; under: Row } | undefined;
  private account = '';
  private heading = '';

  step(row: Row, isOverHeader: boolean): void {
    const title = isHeader(row) ? undefined : titleOf(row, isOverHeader);
    // A title with a comma in it may have been split into cells.
    const account = accountIn(title ?? (this.list ? '' : row.cells.filter(Boolean).join(', ')));
    if (account) [this.account, this.heading] = [account, ''];
    else if (title !== undefined) this.passTitle(row, title, isOverHeader);
    else if (isHeader(row) && !OTHER_TITLES.test(this.heading)) this.passHeader(row);
    else this.passRow(row);
  }

  private startOther(row: Row): void {
    this.list = undefined;
    this.others.push([row]);
  }

  private passTitle(row: Row, title: string, isOverHeader: boolean): void {
    this.heading = title;
    if (OTHER_TITLES.test(title)) this.startOther(row);
    if (!this.list || isOverHeader) return;
    this.list.under = row;
    this.leftOut.push(leftOutAt(row, new Omission('no-position', 'A title or a note.')));
  }

  private passHeader(row: Row): void {
    if (listsHoldings(row) || (this.headers.length > 0 && listsUnlistedHoldings(row))) {
      this.list = { header: row, columns: columnsOf(row), under: row };
      this.headers.push(row);
    } else this.startOther(row);
  }

  private passRow(row: Row): void {
    if (!this.list) {
      this.others.at(-1)?.push(row);
      return;
    }
    const { header, columns, under } = this.list;
    if (FLEX_MARKER.test(row.cells[0]) && /^header$/i.test(header.cells[0])) return;
    const fields = fieldsOf(row, columns);
    // Under such a title the columns may be others than the header's.
    if (isCategory(this.heading)) [fields.category, fields.account] = [this.heading, ''];
    this.entries.push({ row, header, under, fields: { ...fields, account: fields.account || this.account } });
  }
}

export function sectionsOf(rows: Row[]): Sections {
  const walk = new Walk();
  for (const [index, row] of rows.entries()) walk.step(row, index + 1 < rows.length && isHeader(rows[index + 1]));
  const { headers, entries, leftOut, others } = walk;
  return { headers, entries, leftOut: [...leftOut, ...others.map((part) => passedOver(part[0], part.length))] };
}
