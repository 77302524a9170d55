/** A symbol and a quantity on each line, in either order, with no header. Spaces will do between them. */
import { isNumber } from '../../../platform/tables/numbers.ts';
import type { Row } from '../../../platform/tables/table.ts';
import { fieldsOf } from '../columns.ts';
import type { Listing } from '../holdings.ts';
import { leftOutAt, Omission } from '../statement.ts';
import { isTicker, parseContract } from '../symbols.ts';

const isSymbol = (text: string): boolean => parseContract(text) !== undefined || (isTicker(text) && !isNumber(text));

/** The ways to take a row as a symbol and then a quantity. */
function readingsOf({ cells }: Row): string[][] {
  const filled = cells.filter(Boolean);
  if (filled.length !== 1) return filled.length === 2 ? [filled, filled.toReversed()] : [];
  const words = filled[0].split(/\s+/);
  return [
    [words.slice(0, -1).join(' '), ...words.slice(-1)],
    [words.slice(1).join(' '), words[0]],
  ];
}

function pairOf(row: Row): { symbol: string; quantity: string } | undefined {
  const [first, ...others] = row.cells.filter(Boolean);
  if (others.length === 0 && parseContract(first)) return { symbol: first, quantity: '' };
  // A symbol that was cut short must not pass for a ticker and a quantity: "XYZ 271217".
  if (others.length === 0 && /^\S+\s+\d{6}$/.test(first) && !parseContract(first.slice(0, -6))) return undefined;
  const reading = readingsOf(row).find(([symbol, quantity]) => isSymbol(symbol) && isNumber(quantity));
  const [symbol, quantity] = reading ?? readingsOf(row).find(([text]) => parseContract(text)) ?? [];
  return symbol ? { symbol, quantity } : undefined;
}

/** Undefined unless a line names an option, or every line is a ticker and a quantity. */
export function bareListing(rows: Row[]): Listing | undefined {
  const pairs = rows.map(pairOf);
  if (!pairs.every(Boolean) && !pairs.some((pair) => pair && parseContract(pair.symbol))) return undefined;
  const listing: Listing = { layout: 'List of symbols', entries: [], leftOut: [] };
  for (const [index, row] of rows.entries()) {
    const pair = pairs[index];
    const isWords = listing.entries.length === 0 && !/\d/.test(row.cells.join(''));
    const omission = isWords
      ? new Omission('no-position', 'A title or a note.')
      : new Omission('bad', 'Without a header, a line must hold one symbol and one quantity.');
    if (pair) listing.entries.push({ row, fields: { ...fieldsOf(row), ...pair } });
    else listing.leftOut.push(leftOutAt(row, omission));
  }
  return listing;
}
