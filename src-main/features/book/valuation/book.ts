/** Values a list of positions. A failure belongs to its own row. */
import { isLong } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import { cancelled, toFailure } from '../../../platform/errors.ts';
import { takingTurns } from '../../../platform/pool/each.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import type { Calibration } from '../../market/calibrations/api.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { Position } from '../positions/api.ts';
import type { Book, BookRow, OptionValuation } from './api.ts';
import { shareFigures } from './desk.ts';
import { eachPosition } from './each-position.ts';
import { noticesOn } from './notices.ts';
import { draftValuation, finalValuation, knownValuation } from './option.ts';
import { resolveOption, type ResolvedOption } from './resolve.ts';
import { hedgesOf, totalsOf } from './totals.ts';

/** The first update waits for the stored results of at most this many rows, which take a fraction of a second. */
const MOST_ROWS_LOOKED_UP_FIRST = 2000;
/** An update costs the service and the window a pass over every row, so a larger book waits longer between them. */
const UPDATE_GAP_MS_PER_ROW = 0.05;

export interface BookRequest {
  positions: Position[];
  calibration: Calibration | null;
  date: IsoDate;
  signal?: AbortSignal;
  /** Given every row first, then those that change. */
  onUpdate?: (book: Book) => void;
  /** Leaves out of the outcome the rows that an update has already given. */
  changesOnly?: boolean;
}

interface Entry {
  position: Position;
  row: BookRow;
  /** Present from when the row is found to need the pool until it is valued. */
  option?: ResolvedOption;
}

function valuedRow(position: Position, { provisional, figures, option }: OptionValuation): BookRow {
  return { position, state: provisional ? 'provisional' : 'valued', figures, option };
}

export function unvaluedRow(position: Position, error: unknown): Extract<BookRow, { reason: string }> {
  const { code, message } = toFailure(error);
  return { position, state: code === 'expired' ? 'expired' : 'failed', reason: message };
}

/** Settles the row if that takes no computing, and otherwise resolves its option. */
function lookUp(valuer: Valuer, position: Position, market: NamedMarket | null, date: IsoDate): Partial<Entry> {
  const { terms } = position;
  if (!market) return { row: { position, state: 'failed', reason: 'There is no calibration to value it with.' } };
  try {
    if (terms.kind === 'shares') {
      const figures = shareFigures(terms, market.select([terms.name]).assets[0]);
      return { row: { position, state: 'valued', figures, option: null } };
    }
    const option = resolveOption(terms, market, date);
    const known = knownValuation(valuer, option);
    return known ? { row: valuedRow(position, known) } : { option };
  } catch (error) {
    return { row: unvaluedRow(position, error) };
  }
}

/** Looks up the first rows, until there is enough to keep the workers busy. */
async function firstLook(valuer: Valuer, entries: Entry[], look: (entry: Entry) => void, signal?: AbortSignal) {
  const pause = takingTurns(signal);
  let found = 0;
  for (const entry of entries.slice(0, MOST_ROWS_LOOKED_UP_FIRST)) {
    look(entry);
    if (entry.option && ++found === valuer.bulkWidth) return;
    await pause();
  }
}

function fillIn(valuer: Valuer, entries: Entry[], look: (entry: Entry) => void, watch: Watch): Promise<void> {
  return eachPosition(valuer, entries, watch, {
    isSlow(entry) {
      if (!entry.option) look(entry);
      return entry.option !== undefined && isLong(entry.option.job);
    },
    async draft(entry) {
      const valuation = entry.option && (await draftValuation(valuer, entry.option, watch.signal));
      if (valuation) entry.row = valuedRow(entry.position, valuation);
    },
    async work(entry, options) {
      if (!entry.option) return;
      try {
        entry.row = valuedRow(entry.position, await finalValuation(valuer, entry.option, options));
      } catch (error) {
        if (watch.signal?.aborted) throw cancelled();
        entry.row = unvaluedRow(entry.position, error);
      }
      entry.option = undefined;
    },
  });
}

/** Returns a function that says whether an update is due. The first ones come quickly in any book. */
function pacing(rowCount: number): () => boolean {
  const start = performance.now();
  let last = start;
  return () => {
    const now = performance.now();
    if (now - last < Math.min(last - start, rowCount * UPDATE_GAP_MS_PER_ROW)) return false;
    last = now;
    return true;
  };
}

export async function valueBook(valuer: Valuer, request: BookRequest): Promise<Book> {
  const { positions, calibration, date, signal, onUpdate, changesOnly } = request;
  const market = calibration && new NamedMarket(calibration.market);
  const notices = calibration ? noticesOn(calibration, date) : [];
  const entries = positions.map((position): Entry => ({ position, row: { position, state: 'pending' } }));
  const look = (entry: Entry): void => void Object.assign(entry, lookUp(valuer, entry.position, market, date));
  await firstLook(valuer, entries, look, signal);
  const open = entries.filter(({ row }) => row.state === 'pending');
  const snapshot = (share: number): Book => {
    const rows = entries.map(({ row }) => row);
    const progress = 1 - ((1 - share) * open.length) / Math.max(rows.length, 1);
    return { rows, totals: totalsOf(rows), hedges: hedgesOf(rows), notices, progress };
  };
  let sent: Book | undefined;
  const changesIn = (book: Book): Book => ({ ...book, rows: book.rows.filter((row, i) => row !== sent?.rows[i]) });
  const update = (share: number): void => {
    const book = snapshot(share);
    const changes = changesIn(book);
    if (changes.rows.length > 0 || book.progress !== sent?.progress) onUpdate?.(changes);
    sent = book;
  };
  update(0);
  const isDue = pacing(entries.length);
  const onProgress = (share: number): void => {
    if (isDue()) update(share);
  };
  await fillIn(valuer, open, look, { signal, onProgress });
  return changesOnly ? changesIn(snapshot(1)) : snapshot(1);
}
