/** The options that have no exercise boundary today, but will have one. */
import type { ScenarioBook } from '../../risk/scenarios/api.ts';
import { hidden, inSentences, table, textColumn, type Table } from '../table.ts';
import { POSITION_KEYS, valuedRows } from './measures.ts';

export const NEXT_BOUNDARIES = 'Next boundaries';

/** No table if there is no such option. */
export function nextBoundaryTables(book: ScenarioBook, currency: string): Table[] {
  const heading = {
    key: 'next_boundaries',
    title: NEXT_BOUNDARIES,
    explanation:
      'These options are not exercised today at any level. ' +
      'The move is that of the underlying, from today’s spots, which reaches the next boundary.',
  };
  const rows = valuedRows(book).flatMap(({ position, option }) => {
    const { next, message } = option?.outlook ?? {};
    return next && message ? [{ position, message, ...next }] : [];
  });
  if (rows.length === 0) return [];
  type Row = (typeof rows)[number];
  const nextBoundaries = table<Row>(heading, rows, [
    ...POSITION_KEYS,
    inSentences(textColumn('next_exercise', 'Exercise', (row) => row.message)),
    hidden({ key: 'next_date', label: 'Date', format: 'date', value: (row) => row.date }),
    hidden(textColumn('next_side', 'Side', (row) => row.side)),
    { key: 'next_level', label: 'Boundary', unit: currency, format: 2, value: (row) => row.level },
    { key: 'next_level_error', label: 'Error', unit: currency, format: 'error', value: (row) => row.error },
    { key: 'next_move', label: 'Move', format: 'move', value: (row) => row.move },
  ]);
  return [nextBoundaries];
}
