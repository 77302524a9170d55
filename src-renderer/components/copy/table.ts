/**
 * Reads any table on the page as cells. Headings and cells of the class `text` are text, and the others are figures if
 * they look like figures. A cell's `data-value` is its figure in full. What follows a figure, such as its ± or a note,
 * moves to a column of its own, so that the figure stays a number.
 */
import { nextTick } from 'vue';
import { shownAs, type CopiedCell } from './cells.ts';

const EMPTY: CopiedCell = { text: '' };

interface Reading {
  cell: CopiedCell;
  aside?: CopiedCell;
}

function controlText(control: Element): string | undefined {
  if (control instanceof HTMLSelectElement) return control.selectedOptions.item(0)?.label ?? '';
  if (!(control instanceof HTMLInputElement)) return undefined;
  if (control.type !== 'checkbox' && control.type !== 'radio') return control.value;
  return control.closest('label')?.textContent.trim() ? '' : control.checked ? 'yes' : 'no';
}

/** The cell's own words, then those of each element in it. Buttons are not data, unless one is a row's name. */
function partsOf(node: Element): string[] {
  const typed = controlText(node);
  if (typed !== undefined) return [typed];
  if (node.matches('.visually-hidden, .problem, td:not(.text) button')) return [];
  const own = [...node.childNodes].flatMap((child) => (child instanceof Text ? child.data : [])).join('');
  return [own, ...[...node.children].flatMap(partsOf)].map((part) => part.trim()).filter((part) => part !== '');
}

function read(cell: HTMLTableCellElement): Reading {
  const parts = partsOf(cell);
  const isTyped = cell.querySelector('input:not([inputmode=decimal], [type=number], [type=date])') !== null;
  if (cell.matches('th, .text') || isTyped) {
    const [first = '', ...rest] = parts;
    const isUnit = cell.querySelector('small') !== null && rest.length > 0;
    return { cell: { text: isUnit ? `${first} (${rest.join(' ')})` : parts.join(' · ') } };
  }
  const [shown = '', ...rest] = parts.flatMap((part) => part.split(/\s*±\s*/)).filter((part) => part !== '');
  const exact = cell.dataset.value === undefined ? undefined : Number(cell.dataset.value);
  return { cell: shownAs(shown, exact), aside: rest.length > 0 ? shownAs(rest.join(' ')) : undefined };
}

/** Each cell in the first of the places that it spans. */
function gridOf(table: HTMLTableElement): (Reading | undefined)[][] {
  const grid = [...table.rows].map((): (Reading | undefined)[] => []);
  [...table.rows].forEach((row, i) => {
    let place = 0;
    for (const cell of row.cells) {
      while (grid[i][place]) place++;
      for (const spanned of grid.slice(i, i + cell.rowSpan)) {
        for (let j = 0; j < cell.colSpan; j++) spanned[place + j] = { cell: EMPTY };
      }
      grid[i][place] = read(cell);
    }
  });
  return grid;
}

/** A long table shows more of its rows by a button beside it, marked `data-more-rows`. A copy has them all. */
async function showAllRows(table: HTMLTableElement): Promise<void> {
  const more = () => table.parentElement?.querySelector<HTMLElement>('[data-more-rows]');
  let shown = 0;
  while (more() && table.rows.length > shown) {
    shown = table.rows.length;
    more()?.click();
    await nextTick();
  }
}

export async function tableCells(table: HTMLTableElement): Promise<CopiedCell[][]> {
  await showAllRows(table);
  const grid = gridOf(table);
  const width = grid.reduce((most, row) => Math.max(most, row.length), 0);
  const columns = Array.from({ length: width }, (_, j) => {
    const asides = grid.flatMap((row) => row[j]?.aside ?? []);
    return asides.length === 0 ? null : { text: asides.every((aside) => 'figure' in aside) ? '±' : 'Note' };
  });
  const isHeaded = table.tHead !== null;
  return grid.map((row, i) =>
    columns.flatMap((asideHeading, j) => {
      const { cell = EMPTY, aside = EMPTY } = row[j] ?? {};
      return asideHeading ? [cell, i === 0 && isHeaded ? asideHeading : aside] : [cell];
    }),
  );
}
