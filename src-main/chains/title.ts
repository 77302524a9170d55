/** Cboe's title rows: "NVIDIA Corporation, Last: 150.28" and "Date: January 6, 2025 at 9:30 PM EST". */
import type { IsoDate } from '../api.ts';
import { addDays } from '../dates.ts';
import { parseDate } from '../tables/dates.ts';
import { parseNumber } from '../tables/numbers.ts';
import { narrowed, type Row } from '../tables/table.ts';

/** In minutes after midnight in New York, whose clock the title uses. */
const OPENING = 9 * 60 + 30;
const [SUNDAY, SATURDAY] = [0, 6];

const STAMP = /\bdate:\s*(.*?\d{4}.*?)(?:,?\s(\d\d?):(\d\d)(?::\d\d)?\s*(?:([ap])\.?m)?|,? bid:|$)/i;
/** The page writes the date in the language of the browser. */
const JOINING_WORDS = /\s(at|um|à|om|alle ore|às|de)(?=\s|$)/gi;

export interface Title {
  spot?: number;
  isIndex: boolean;
  /** The day on the title, and the last trading day that had begun by its time. */
  stamp?: { written: IsoDate; session: IsoDate };
}

function stampIn(text: string): Title['stamp'] {
  const [, day = '', hour = '12', minute = '0', half = ''] = STAMP.exec(text) ?? [];
  const readings = (['mdy', 'dmy'] as const).flatMap((order) => parseDate(day.replace(JOINING_WORDS, ''), order) ?? []);
  if (new Set(readings).size !== 1) return undefined;
  const hours = half === '' ? Number(hour) : (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  let session = 60 * hours + Number(minute) < OPENING ? addDays(readings[0], -1) : readings[0];
  while ([SUNDAY, SATURDAY].includes(new Date(session).getUTCDay())) session = addDays(session, -1);
  return { written: readings[0], session };
}

export function readTitle(rows: Row[], number: (text: string) => number | undefined): Title {
  const cells = rows.flatMap((row) => row.cells.map(narrowed));
  const last = cells.flatMap((cell) => /^last:\s*(.+)/i.exec(cell)?.[1] ?? []).at(0) ?? '';
  // A spreadsheet that rewrites the numbers leaves this one, which to it is text.
  const spot = number(last) ?? parseNumber(last, 'point');
  return {
    spot: spot !== undefined && spot > 0 ? spot : undefined,
    isIndex: cells.some((cell) => /\bindex$/i.test(cell)),
    stamp: rows.flatMap((row) => stampIn(narrowed(row.cells.filter(Boolean).join(', '))) ?? []).at(0),
  };
}
