/** Rates and volatilities, which files write as 4.5%, 4.5 or 0.045. */
import { quote } from '../../../src-engine/index.ts';
import { toDigits } from '../../common/numbers.ts';
import { numberReader } from './numbers.ts';
import { Ambiguity } from './options.ts';
import type { Cell, Table } from './table.ts';

/** What the cells hold, such as "yield", and between which decimals the size of their median surely lies. */
export interface Quantity {
  noun: string;
  low: number;
  high: number;
  /** The cells to judge by, where some show the unit better than others. */
  telling?: Iterable<Cell>;
  /** Whether the file is known to hold percentages. */
  inPercent?: boolean;
}

function divisorOf({ file, options }: Table, bare: (Cell & { size: number })[], quantity: Quantity): number {
  const { noun, low, high, inPercent } = quantity;
  if (inPercent) return 100;
  if (bare.length === 0) return 1;
  const median = bare.toSorted((a, b) => a.size - b.size)[bare.length >> 1];
  const possible = [1, 100].filter((divisor) => median.size / divisor >= low && median.size / divisor <= high);
  if (possible.length === 1) return possible[0];
  if (options.units) return options.units === 'percent' ? 100 : 1;
  throw new Ambiguity({
    option: 'units',
    message: `${file}, line ${median.line}: the ${noun} ${quote(median.text)} may be a percentage or a decimal.`,
    choices: [
      { value: 'percent', label: `a percentage: ${median.size}%` },
      { value: 'decimal', label: `a decimal: ${toDigits(100 * median.size, 10)}%` },
    ],
  });
}

/** A reader that gives decimals. Cells without a percent sign share one unit: it asks if their size does not show which. */
export function percentReader(
  table: Table,
  cells: Iterable<Cell>,
  quantity: Quantity,
): (text: string) => number | undefined {
  const readNumber = numberReader(table, cells);
  const hasSign = (text: string): boolean => /[%％]/.test(text);
  const bare = [...(quantity.telling ?? cells)].map((cell) => ({
    ...cell,
    size: Math.abs(readNumber(cell.text) ?? 0),
  }));
  const divisor = divisorOf(
    table,
    bare.filter(({ text, size }) => size > 0 && !hasSign(text)),
    quantity,
  );
  return (text) => {
    const value = readNumber(text);
    return value === undefined || hasSign(text) ? value : value / divisor;
  };
}
