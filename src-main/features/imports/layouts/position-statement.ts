/**
 * thinkorswim's Position Statement. A row with a ticker starts a group; the shares follow under the company's name, and
 * each option under its multiplier, expiry, strike and right alone.
 */
import { isMissing } from '../../../platform/tables/numbers.ts';
import type { Row } from '../../../platform/tables/table.ts';
import type { Entry } from '../columns.ts';
import type { Listing } from '../holdings.ts';
import { INDEX_ROOTS, type IndexTerms } from '../../market/symbols/roots.ts';
import { leftOutAt, Omission } from '../statement.ts';
import { expiryOfMonth } from './month-expiry.ts';

/** `100 (Weeklys) 31 MAY 22 55 CALL`, or with only the month: `100 MAR 15 55 CALL`. */
const OPTION =
  /^(\d+) (?:\((Weeklys|Quarterlys|EOM|Mini)\) )?((?:\d\d? [A-Z]{3}|[A-Z]{3}\d?) \d\d(?:\d\d)?) (?:\[[AP]M\] )?(\S+ (?:CALL|PUT))$/i;
const LIKE_AN_OPTION = /^\d.*\d.* (CALL|PUT)$/i;
const GROUP = /^(\/\S+|[$]?[A-Z\d]{1,9}([./-][A-Z\d]{1,3})?)$/i;
const FOOTER = /^(cash & sweep|overall|bp adjustment|overnight futures|available dollars|subtotals?|totals?)\b/i;

const spaced = (text: string): string => text.replace(/\s+/g, ' ');
const isOptionRow = ({ fields }: Entry): boolean => LIKE_AN_OPTION.test(spaced(fields.symbol));

/** An amount of money under a caption, as the balances at the foot are. A caption of one word is like a ticker. */
function isBalance({ row, fields }: Entry): boolean {
  const filled = row.cells.filter(Boolean);
  return (
    filled.length === 2 &&
    (filled[0].includes(' ') || /\p{Sc}/u.test(fields.quantity)) &&
    /\p{Sc}|^N\/A$/iu.test(filled[1]) &&
    !LIKE_AN_OPTION.test(filled[0])
  );
}

/** Where the platform says "Weeklys", the root is not that of a monthly contract which settles at the open. */
function weeklyRoot(ticker: string): string {
  const name = ticker.toUpperCase();
  const isWeekly = ([, terms]: [string, IndexTerms]): boolean => terms.index === name && !terms.morning;
  return INDEX_ROOTS.get(name)?.morning ? ([...INDEX_ROOTS].find(isWeekly)?.[0] ?? ticker) : ticker;
}

const isFutures = ([head]: Entry[]): boolean => head.fields.symbol.startsWith('/');

/** The shares' row comes right after the group's. */
function belongsTo(group: Entry[], entry: Entry): boolean {
  const [{ fields: head }, { fields }] = [group[0], entry];
  if (isOptionRow(entry)) return true;
  if (isMissing(fields.quantity)) return false;
  if (!GROUP.test(fields.symbol)) return group.length === 1 || isFutures(group);
  return group.length === 1 && fields.symbol === head.symbol;
}

function optionEntry(entry: Entry, ticker: string, written: string): Entry | Omission {
  const match = OPTION.exec(spaced(entry.fields.symbol));
  if (!match)
    return new Omission('unsupported', 'It is not a standard contract, and the file does not give its terms.');
  const [, multiplier, series = '', when, rest] = match;
  const hasDay = /^\d/.test(when);
  const expiry = hasDay ? when : expiryOfMonth(when, series, entry.fields.days, written);
  if (expiry instanceof Omission) return expiry;
  const symbol = `${series ? weeklyRoot(ticker) : ticker} ${expiry} ${rest}`;
  const notes = hasDay ? [] : [`Its expiry, ${when}, is taken as ${expiry}.`];
  return { ...entry, notes, fields: { ...entry.fields, symbol, multiplier } };
}

function memberOf(entry: Entry, group: Entry[], written: string): Entry | Omission {
  const [head, second] = [group[0], group.at(1)];
  const ticker = head.fields.symbol;
  if (entry !== head) {
    if (isOptionRow(entry) && !isFutures(group)) return optionEntry(entry, ticker, written);
    return { ...entry, fields: { ...entry.fields, symbol: ticker } };
  }
  const hasShareRow = second !== undefined && !isOptionRow(second);
  if (!second && isMissing(head.fields.quantity)) {
    return new Omission('bad', 'Its positions are not listed: expand every group before exporting.');
  }
  if (hasShareRow || isMissing(head.fields.quantity)) return new Omission('no-position', 'It heads the rows below.');
  // This row's value takes in its options.
  return { ...head, fields: { ...head.fields, value: '' } };
}

export function groupedEntries(rows: Entry[], [title]: Row[]): Pick<Listing, 'entries' | 'leftOut'> {
  const written = / on (\d\S+)/i.exec(title.cells.join(' '))?.[1] ?? '';
  const found: Pick<Listing, 'entries' | 'leftOut'> = { entries: [], leftOut: [] };
  const omit = ({ row, fields }: Entry, omission: Omission) =>
    found.leftOut.push({ ...leftOutAt(row, omission), account: fields.account || undefined });
  const groups: Entry[][] = [];
  let group: Entry[] | undefined;
  for (const entry of rows) {
    if (entry.under !== group?.[0].under) group = undefined;
    if (isBalance(entry) || (FOOTER.test(entry.fields.symbol) && !/^[-+]\d/.test(entry.fields.quantity))) {
      omit(entry, new Omission('no-position', 'Cash, or a total.'));
      group = undefined;
    } else if (group && belongsTo(group, entry)) group.push(entry);
    else if (GROUP.test(entry.fields.symbol)) groups.push((group = [entry]));
    else {
      // What follows an unknown row must not be booked under the ticker before it.
      omit(entry, new Omission('bad', 'No row above it gives its ticker.'));
      group = undefined;
    }
  }
  for (const members of groups) {
    for (const entry of members) {
      const outcome = memberOf(entry, members, written);
      if (outcome instanceof Omission) omit(entry, outcome);
      else found.entries.push(outcome);
    }
  }
  return found;
}
