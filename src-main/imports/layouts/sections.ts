/** A statement as its runs of rows, each under a header, with the titles and the account that stand above it. */
import type { Row } from '../../tables/table.ts';
import { counted } from '../../text.ts';
import { isCategory } from '../categories.ts';
import { columnsOf, fieldsOf, isHeader, listsHoldings, type Entry } from '../columns.ts';
import { leftOutAt, Omission, type Statement } from '../statement.ts';
import { isTicker, parseContract } from '../symbols.ts';

const ACCOUNT_TITLES = [
  /^Positions for (?:account )?(?!All-Accounts)(.+?) as of /i,
  /^(?:Position|Account) Statement for (\S+)/i,
  /^(.*(?:\.{3}|…|X{3,}-?|\*{3,})\d{3,})$/i,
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

/** The text of a row that has one cell, unless that is a position that lacks its quantity. */
function titleOf({ cells }: Row, inList: boolean): string | undefined {
  const [text, ...others] = cells.filter(Boolean);
  if (others.length > 0) return undefined;
  const isSymbol =
    parseContract(text) !== undefined || (isTicker(text.replace(/^\//, '')) && text === text.toUpperCase());
  return inList && isSymbol && !isCategory(text) ? undefined : text;
}

export function sectionsOf(rows: Row[]): Sections {
  const found: Sections = { headers: [], entries: [], leftOut: [] };
  const others: Row[][] = [];
  let list: { header: Row; columns: ReturnType<typeof columnsOf> } | undefined;
  let other: Row[] | undefined;
  let [account, heading] = ['', ''];
  let under: Row | undefined;
  const startOther = (row: Row): void => {
    [list, other] = [undefined, [row]];
    others.push(other);
  };
  for (const [index, row] of rows.entries()) {
    const next = rows.at(index + 1);
    const title = titleOf(row, list !== undefined && !(next && isHeader(next)));
    // A title with a comma in it may have been split into cells.
    const whole = row.cells.filter(Boolean).join(', ');
    const named = ACCOUNT_TITLES.map((pattern) => pattern.exec(whole)?.[1]).find(Boolean);
    if (title !== undefined || isHeader(row)) under = row;
    if (named && (title !== undefined || !list)) [account, heading] = [named, ''];
    else if (title !== undefined) {
      heading = title;
      if (OTHER_TITLES.test(title)) startOther(row);
      else if (list && !(next && isHeader(next))) {
        found.leftOut.push(leftOutAt(row, new Omission('no-position', 'A title or a note.')));
      }
    } else if (isHeader(row) && !OTHER_TITLES.test(heading)) {
      if (listsHoldings(row)) {
        [list, other] = [{ header: row, columns: columnsOf(row) }, undefined];
        found.headers.push(row);
      } else startOther(row);
    } else if (!list) other?.push(row);
    else if (!(FLEX_MARKER.test(row.cells[0]) && list.columns.get('symbol') !== 0)) {
      const fields = fieldsOf(row, list.columns);
      // Under such a title the columns may be others than the header's.
      if (isCategory(heading)) [fields.category, fields.account] = [heading, ''];
      found.entries.push({
        row,
        header: list.header,
        under,
        fields: { ...fields, account: fields.account || account },
      });
    }
  }
  found.leftOut.push(...others.map((part) => passedOver(part[0], part.length)));
  return found;
}
