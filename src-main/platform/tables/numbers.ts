/** Numbers as people and spreadsheets write them. */
import { quote } from '../../../src-engine/index.ts';
import type { ReadOptions } from './api.ts';
import { inferConvention } from './convention.ts';
import { Ambiguity } from './options.ts';
import { narrowed, type Cell, type Table } from './table.ts';

type DecimalMark = NonNullable<ReadOptions['decimal']>;

const MISSING = /^(|[-–—.]+|#?n\/?a|#n\/a n\/a|n\.a\.|nan|null|none|nil|nd)$/i;
const CURRENCY = /[A-Z]{0,2}\p{Sc}|\b(USD|EUR|GBP|CHF|JPY|CAD|AUD|HKD|CNY|INR|SEK|NOK|DKK|PLN)\b/gu;

/** Thousands come in threes, or in the Indian twos and a three, with one kind of mark, and never after a leading zero. */
function pattern(decimal: string, thousands: string): RegExp {
  const mark = `[${thousands}\\s'’]`;
  const grouped = `[1-9]\\d{0,2}(?<a>${mark})\\d{3}(?:\\k<a>\\d{3})*|[1-9]\\d?(?<b>${mark})(?:\\d{2}\\k<b>)+\\d{3}`;
  return new RegExp(`^(?=[${decimal}]?\\d)(${grouped}|\\d*)(?:[${decimal}](\\d*))?(e[-+]?\\d+)?$`, 'i');
}

const PATTERNS = { point: pattern('.', ','), comma: pattern(',', '.') };

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** "(1.5)" and "1.5-" are negative, and "5%" is 0.05. */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  // Most cells are plain, and a large file has millions.
  if (/^\d{1,15}(\.(\d\d?|\d{4,}))?$/.test(text))
    return mark === 'comma' && text.includes('.') ? undefined : Number(text);
  const bare = narrowed(text).replace(CURRENCY, '').replace(/[−–]/, '-').trim();
  const negated = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(bare)?.slice(1).join('');
  const size = (negated ?? bare.replace(/^\+/, '')).trim();
  const digits = size.replace(/\s*%$/, '');
  const match = PATTERNS[mark].exec(digits);
  if (!match) return undefined;
  const [, whole, , , fraction = '', exponent = ''] = match;
  const value = Number(`0${whole.replace(/\D/g, '')}.${fraction}${exponent}`) / (digits === size ? 1 : 100);
  if (!Number.isFinite(value)) return undefined;
  return negated === undefined ? value : -value;
}

export function isNumber(text: string): boolean {
  return (parseNumber(text, 'point') ?? parseNumber(text, 'comma')) !== undefined;
}

function decimalMarkOf({ file, separator, options }: Table, cells: Iterable<Cell>): DecimalMark {
  const verdict = inferConvention(cells, ['point', 'comma'], parseNumber, options.decimal);
  if ('convention' in verdict) return verdict.convention;
  // Where commas separate the cells and none is inside a number, a point is a decimal point.
  if (separator === ',' && ![...cells].some(({ text }) => text.includes(','))) return 'point';
  const { unclear, mixed } = verdict;
  const cause = mixed ? 'has another decimal mark than other numbers' : 'may have a decimal or a thousands mark';
  throw new Ambiguity({
    option: 'decimal',
    message: `${file}, line ${unclear.line}: ${quote(unclear.text)} ${cause}.`,
    choices: [
      { value: 'point', label: 'decimal point: 1,234.5' },
      { value: 'comma', label: 'decimal comma: 1.234,5' },
    ],
  });
}

/** A reader for these cells, which must share one decimal mark. Asks if they do not show which. */
export function numberReader(table: Table, cells: Iterable<Cell>): (text: string) => number | undefined {
  const mark = decimalMarkOf(table, cells);
  return (text) => parseNumber(text, mark);
}
