/**
 * What a chain says around its table. Cboe's title is "NVIDIA Corporation, Last: 150.28" over "Date: January 6, 2025 at
 * 9:30 PM EST", and used to be "IBM (INTL BUSINESS MACHINES),185.08,-0.27" over "Dec 29 2013 @ 19:06 ET". Barchart's
 * last line is "Downloaded from Barchart.com as of 01-15-2026 03:10pm CST".
 */
import { addDays, weekdayOnOrBefore, type IsoDate } from '../../../common/dates.ts';
import { parseDate } from '../../../platform/tables/dates.ts';
import { parseNumber } from '../../../platform/tables/numbers.ts';
import { narrowed, type Row } from '../../../platform/tables/table.ts';

/** In minutes after midnight in New York, whose clock the title uses. */
const OPENING = 9 * 60 + 30;

const STAMP = /\bdate:\s*(.*?\d{4}.*?)(?:,?\s(\d\d?):(\d\d)(?::\d\d)?\s*(?:([ap])\.?m)?|,? bid:|$)/i;
const OLD_STAMP = /^([a-z]{3} \d\d? \d{4}) @ (\d\d?):(\d\d)/i;
const BARCHART_STAMP = /barchart\.com as of ([\d/-]+) (\d\d?):(\d\d) ?([ap])m C[SD]T/i;
const CHICAGO_HOURS_BEHIND = 1;
/** The page writes the date in the language of the browser. */
const JOINING_WORDS = /\s(at|um|à|om|alle ore|às|de)(?=\s|$)/gi;

export interface Title {
  spot?: number;
  isIndex: boolean;
  /** The day on the title, and the last trading day that had begun by its time. */
  stamp?: { written: IsoDate; session: IsoDate };
}

function stampAt(written: IsoDate, [hour, minute, half = '']: (string | undefined)[], behind = 0): Title['stamp'] {
  const hours = half === '' ? Number(hour) : (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const day = 60 * (hours + behind) + Number(minute) < OPENING ? addDays(written, -1) : written;
  return { written, session: weekdayOnOrBefore(day) };
}

function stampIn(text: string): Title['stamp'] {
  const [, day = '', hour = '12', minute = '0', half = ''] = STAMP.exec(text) ?? OLD_STAMP.exec(text) ?? [];
  const readings = (['mdy', 'dmy'] as const).flatMap((order) => parseDate(day.replace(JOINING_WORDS, ''), order) ?? []);
  return new Set(readings).size === 1 ? stampAt(readings[0], [hour, minute, half]) : undefined;
}

function footerStamp(text: string): Title['stamp'] {
  const [, day = '', ...time] = BARCHART_STAMP.exec(text) ?? [];
  const written = parseDate(day, 'mdy');
  return written === undefined ? undefined : stampAt(written, time, CHICAGO_HOURS_BEHIND);
}

const textOf = (row?: Row): string => narrowed(row?.cells.filter(Boolean).join(', ') ?? '');

export function readTitle(rows: Row[], footer: Row | undefined, number: (text: string) => number | undefined): Title {
  const cells = rows.flatMap((row) => row.cells.map(narrowed));
  const overOldStamp = rows.find((_, k) => OLD_STAMP.test(textOf(rows.at(k + 1))))?.cells ?? [];
  // The last price and its change end the row, and the company's name may have a comma.
  const oldLast = overOldStamp.filter(Boolean).slice(1).at(-2);
  const last = cells.flatMap((cell) => /^last:\s*(.+)/i.exec(cell)?.[1] ?? []).at(0) ?? oldLast ?? '';
  // A spreadsheet that rewrites the numbers leaves this one, which to it is text.
  const spot = number(last) ?? parseNumber(last, 'point');
  return {
    spot: spot !== undefined && spot > 0 ? spot : undefined,
    isIndex: cells.some((cell) => /\bindex\)?$|^\^/i.test(cell)),
    stamp: rows.flatMap((row) => stampIn(textOf(row)) ?? []).at(0) ?? footerStamp(textOf(footer)),
  };
}
