/** Our own layout: a row for each name of a position, and the position's terms on the first of them. */

export const HEADINGS = [
  ...['Id', 'Kind', 'Label', 'Quantity', 'Name', 'Weight', 'Payoff', 'Right', 'Strike', 'Expiry', 'Exercise'],
  ...['Exercise dates', 'Multiplier', 'Method', 'Accuracy', 'Currency', 'Account'],
] as const;

export type Heading = (typeof HEADINGS)[number];

/** What a spreadsheet would take for a formula, a number, a date or a truth value on opening a CSV file. */
const NOT_TEXT_IN_CSV =
  /^(\P{L}|(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s\d,./-]*\d$)/iu;
/** What the table reader would take quotes or invisible marks off. */
const NOT_VERBATIM = /^(['"]|=")|\p{Cf}/u;

/**
 * A spreadsheet that assumes another separator than the comma does not see a cell's quotes, and starts a cell or a row
 * after each of these. What follows could be a formula, or looks like one that was guarded already.
 */
const BREAK = String.raw`(?<=[;|\t\r\n])`;
const FORMULA = String.raw`[ '"]*[=+\-@＝＋－＠]`;
const INNER_FORMULA = new RegExp(`${BREAK}(?=${FORMULA})`, 'g');
const INNER_GUARD = new RegExp(`${BREAK}'(?=${FORMULA})`, 'g');

/** Puts an apostrophe before text that would not otherwise stay as it is. A workbook's cells have types of their own. */
export function guarded(text: string, typed: boolean): string {
  const inner = typed ? text.replace(INNER_GUARD, "''") : text.replace(INNER_FORMULA, "'");
  if (!NOT_VERBATIM.test(text) && (typed || !NOT_TEXT_IN_CSV.test(text))) return inner;
  return text.endsWith("'") ? `'${inner}'` : `'${inner}`;
}

export const unguarded = (text: string): string => text.replace(/^'(.*?)'?$/s, '$1').replace(INNER_GUARD, '');
