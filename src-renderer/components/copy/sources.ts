/** What can be copied: every table, and each grid that has offered itself. */
import type { GridApi, IRowNode } from 'ag-grid-community';
import { shownAs, type CopiedCell } from './cells.ts';
import { tableCells } from './table.ts';

const COPYABLE = 'table.figures, [data-copyable]';
const grids = new WeakMap<Element, () => CopiedCell[][]>();

/** Every row in its order on screen, whether or not it is scrolled into view, and then the pinned ones. */
function gridCells<Row>(api: GridApi<Row>, noteOn: (row: Row) => string | null | undefined): CopiedCell[][] {
  const columns = api.getAllDisplayedColumns();
  const nodes: IRowNode<Row>[] = [];
  api.forEachNodeAfterFilterAndSort((node) => nodes.push(node));
  api.forEachPinnedRow('bottom', (node: IRowNode<Row>) => nodes.push(node));
  const cellsOf = (rowNode: IRowNode<Row>) =>
    columns.map((colKey): CopiedCell => {
      const value: unknown = api.getCellValue({ rowNode, colKey });
      if (!colKey.getColDef().valueFormatter) {
        return typeof value === 'number' ? { figure: value } : { text: typeof value === 'string' ? value : '' };
      }
      const shown = api.getCellValue({ rowNode, colKey, useFormatter: true }) ?? '';
      const cell = shownAs(shown);
      return 'figure' in cell && typeof value === 'number' ? shownAs(shown, value) : cell;
    });
  const headings = columns.map((column) => column.getColDef().headerName?.replace(/\n(.+)/, ' ($1)') ?? '');
  return [
    [...headings, 'Note'].map((text) => ({ text })),
    ...nodes.map((node) => [...cellsOf(node), { text: (node.data && noteOn(node.data)) ?? '' }]),
  ];
}

/**
 * Lets the grid in `holder` be copied as a table is. It needs AG Grid's cell, column and row-model API modules.
 * `noteOn` gives what a row shows outside its cells' values, such as why it has no figures.
 */
export function offerGrid<Row>(
  holder: HTMLElement,
  api: GridApi<Row>,
  noteOn: (row: Row) => string | null | undefined,
) {
  holder.dataset.copyable = '';
  grids.set(holder, () => gridCells(api, noteOn));
}

export const copyableAround = (node: Element) => node.closest<HTMLElement>(COPYABLE);

/** The one that `node` is in, or else the only one in the nearest part of the page that has any. */
export function copyableNear(node: Element): HTMLElement | null {
  for (let part: Element | null = node; part; part = part.matches('dialog') ? null : part.parentElement) {
    if (part instanceof HTMLElement && part.matches(COPYABLE)) return part;
    const inside = part.querySelectorAll<HTMLElement>(COPYABLE);
    if (inside.length > 0) return inside.length === 1 ? inside[0] : null;
  }
  return null;
}

export async function cellsOf(copyable: HTMLElement): Promise<CopiedCell[][]> {
  return copyable instanceof HTMLTableElement ? tableCells(copyable) : (grids.get(copyable)?.() ?? []);
}
