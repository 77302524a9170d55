/** Cells as a spreadsheet takes them from the clipboard: figures that it can add, and text that it leaves alone. */
import { NO_FIGURE, parseNumber } from '../../../src-main/common/numbers.ts';

/** A `figure` is a percentage if `percent` says so. `text` is not to be taken for anything else, and a `date` is. */
export type CopiedCell = { figure: number; percent?: boolean } | { text: string } | { date: string };

const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)';
const DATE = new RegExp(`^(\\d{4}-\\d\\d-\\d\\d|\\d\\d? ${MONTH} \\d\\d(\\d\\d)?)$`, 'i');
/** What a spreadsheet would take for a formula, a number, a date or a truth value. */
const NOT_TEXT = new RegExp(
  `^([=+\\-−@'＝＋－＠]|[\\P{L}e]*\\d[\\P{L}e]*$|(true|false)$|(\\d+[\\s./-]*)?${MONTH}[a-z]*[\\s\\d,./-]*\\d$|\\d+[\\s./-]*${MONTH}[a-z]*$)`,
  'iu',
);

/** What a cell of figures shows, read back. `exact` is the figure before it was rounded, where that is known. */
export function shownAs(shown: string, exact?: number): CopiedCell {
  const percent = shown.endsWith('%');
  if (exact !== undefined && !percent && shown !== '') return { figure: exact };
  const figure = parseNumber(shown.replace(/^≈|%$/g, ''));
  if (figure !== null) return { figure, percent };
  return DATE.test(shown) ? { date: shown } : { text: shown === NO_FIGURE ? '' : shown };
}

function written(cell: CopiedCell, decimalMark: string): string {
  if ('date' in cell) return cell.date;
  if ('figure' in cell) return String(cell.figure).replace('.', decimalMark) + (cell.percent ? '%' : '');
  const line = cell.text.replace(/\s+/g, ' ').trim();
  // A spreadsheet strips quotes from a pasted cell before it looks for a formula.
  const kept = NOT_TEXT.test(line) || line.startsWith('"') ? `'${line}` : line;
  return kept.includes('"') ? `"${kept.replaceAll('"', '""')}"` : kept;
}

/** Figures take the locale's decimal mark: where that is a comma, a spreadsheet reads 1.234 as a thousand and more. */
export function clipboardText(rows: CopiedCell[][], locale?: string): string {
  const decimalMark = new Intl.NumberFormat(locale).format(0.5).includes(',') ? ',' : '.';
  return rows.map((cells) => `${cells.map((cell) => written(cell, decimalMark)).join('\t')}\n`).join('');
}
