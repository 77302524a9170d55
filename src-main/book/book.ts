/** Values a list of positions. A failure belongs to its own row. */
import { isLong } from '../../src-engine/index.ts';
import type { Book, BookRow, Calibration, IsoDate, OptionValuation, Position } from '../api.ts';
import { cancelled, toFailure } from '../errors.ts';
import { eachLimited, takingTurns } from '../pool/each.ts';
import type { Valuer } from '../pool/valuer.ts';
import { shareFigures } from './desk.ts';
import { noticesOn } from './notices.ts';
import { draftValuation, finalValuation, knownValuation } from './option.ts';
import { NamedMarket, resolveOption, type ResolvedOption } from './resolve.ts';
import { hedgesOf, totalsOf } from './totals.ts';

/** Changed rows are sent together, at most this often. */
const UPDATE_INTERVAL_MS = 100;

export interface BookRequest {
  positions: Position[];
  calibration: Calibration | null;
  date: IsoDate;
  signal?: AbortSignal;
  /** Given every row first, then those that change. */
  onUpdate?: (book: Book) => void;
}

interface Entry {
  row: BookRow;
  /** Present if the row needs the pool. */
  option?: ResolvedOption;
  progress: number;
}

function valuedRow(position: Position, { provisional, figures, option }: OptionValuation): BookRow {
  return { position, state: provisional ? 'provisional' : 'valued', figures, option };
}

export function unvaluedRow(position: Position, error: unknown): Extract<BookRow, { reason: string }> {
  const { code, message } = toFailure(error);
  return { position, state: code === 'expired' ? 'expired' : 'failed', reason: message };
}

function firstLook(valuer: Valuer, position: Position, market: NamedMarket | null, date: IsoDate): Entry {
  const { terms } = position;
  const settled = (row: BookRow): Entry => ({ row, progress: 1 });
  if (!market) return settled({ position, state: 'failed', reason: 'There is no calibration to value it with.' });
  try {
    if (terms.kind === 'shares') {
      const figures = shareFigures(terms, market.select([terms.name]).assets[0]);
      return settled({ position, state: 'valued', figures, option: null });
    }
    const option = resolveOption(terms, market, date);
    const known = knownValuation(valuer, option);
    return known ? settled(valuedRow(position, known)) : { row: { position, state: 'pending' }, option, progress: 0 };
  } catch (error) {
    return settled(unvaluedRow(position, error));
  }
}

/** Short jobs run beside the long ones, all of which get their `fast` answer before any gets its last. */
async function fillIn(valuer: Valuer, entries: Entry[], signal?: AbortSignal): Promise<void> {
  const pending = entries.flatMap((entry) => (entry.option ? [{ entry, option: entry.option }] : []));
  const { long = [], short = [] } = Object.groupBy(pending, ({ option }) => (isLong(option.job) ? 'long' : 'short'));
  const draft = async ({ entry, option }: (typeof pending)[number]): Promise<void> => {
    const valuation = await draftValuation(valuer, option, signal);
    if (valuation) entry.row = valuedRow(entry.row.position, valuation);
  };
  const settle = async ({ entry, option }: (typeof pending)[number]): Promise<void> => {
    const { position } = entry.row;
    try {
      const onProgress = (share: number) => (entry.progress = share);
      entry.row = valuedRow(position, await finalValuation(valuer, option, { signal, onProgress }));
    } catch (error) {
      if (signal?.aborted) throw cancelled();
      entry.row = unvaluedRow(position, error);
    }
    entry.progress = 1;
  };
  await Promise.all([
    eachLimited(short, valuer.width, settle),
    eachLimited(long, valuer.width, draft).then(() => eachLimited(long, valuer.width, settle)),
  ]);
}

export async function valueBook(valuer: Valuer, request: BookRequest): Promise<Book> {
  const { positions, calibration, date, signal, onUpdate } = request;
  const market = calibration && new NamedMarket(calibration.market);
  const entries: Entry[] = [];
  const pause = takingTurns(signal);
  for (const position of positions) {
    entries.push(firstLook(valuer, position, market, date));
    await pause();
  }
  const notices = calibration ? noticesOn(calibration, date) : [];
  const snapshot = (): Book => {
    const rows = entries.map(({ row }) => row);
    const progress = entries.reduce((sum, entry) => sum + entry.progress, 0) / entries.length;
    return { rows, totals: totalsOf(rows), hedges: hedgesOf(rows), notices, progress: rows.length > 0 ? progress : 1 };
  };
  let sent: Book | undefined;
  const update = (): void => {
    const book = snapshot();
    const changed = book.rows.filter((row, index) => row !== sent?.rows[index]);
    if (changed.length > 0 || book.progress !== sent?.progress) onUpdate?.({ ...book, rows: changed });
    sent = book;
  };
  update();
  const timer = setInterval(update, UPDATE_INTERVAL_MS);
  try {
    await fillIn(valuer, entries, signal);
    return snapshot();
  } finally {
    clearInterval(timer);
  }
}
