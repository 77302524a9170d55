/** Hands the book's lines to the grid. While a valuation streams in, the grid hears only of the lines that changed. */
import type { GridApi } from 'ag-grid-community';
import type { GridRow } from './columns.ts';
import { haveSameOrder, type Line } from './lines.ts';

/** Changes that come within this time are sorted and drawn together. */
export const BATCH_MS = 200;

/** Returns the function that takes the lines. Those that are `urgent` are drawn at once. */
export function feederOf(grid: GridApi<GridRow>) {
  let fed: Line[] | undefined;
  return (lines: Line[], urgent: boolean) => {
    const before = fed;
    fed = lines;
    if (before && haveSameOrder(before, lines)) {
      const update = lines.filter((line, place) => line !== before[place]);
      if (update.length > 0) grid.applyTransactionAsync({ update });
      if (urgent) grid.flushAsyncTransactions();
    } else {
      grid.flushAsyncTransactions();
      grid.setGridOption('rowData', lines);
    }
  };
}
