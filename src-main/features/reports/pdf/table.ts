/** A table on pages, with its headings repeated on each. */
import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import { sum } from '../../../common/numbers.ts';
import type { PrintedCell, PrintedTable } from '../api.ts';
import type { Typesetter } from './fonts.ts';
import { FONT_SIZE, INK } from './look.ts';
import { blocksOf, linesIn, PADDING, type Block } from './widths.ts';

/** A table or a row up to this long is kept on one page. Well short of a page: what overflowed would be lost. */
const MOST_LINES_KEPT_TOGETHER = 22;

const layoutAt = (scale: number, headerRows: number): CustomTableLayout => ({
  hLineWidth: (line) => (line < headerRows ? 0 : 0.4),
  vLineWidth: () => 0,
  hLineColor: (line) => (line === headerRows ? INK.lineStrong : INK.line),
  paddingLeft: () => scale * PADDING,
  paddingRight: () => scale * PADDING,
  paddingTop: () => 2,
  paddingBottom: () => 1.5,
});

function rowOf(cells: PrintedCell[], table: PrintedTable, block: Block, type: Typesetter, strong = false): TableCell[] {
  return block.columns.map(({ index }) => {
    const { text, detail } = cells[index];
    const alignment = table.columns[index].kind === 'text' ? 'left' : 'right';
    const look = { alignment, ...(strong && { bold: true, fillColor: INK.raised }) } as const;
    if (!detail) return { text: type.set(text), ...look };
    const beneath = { text: type.set(detail), fontSize: block.scale * FONT_SIZE.detail, color: INK.muted, bold: false };
    return { stack: [{ text: type.set(text) }, beneath], ...look };
  });
}

/** A `caption` stands above the headings on every page. */
function blockOf(table: PrintedTable, block: Block, type: Typesetter, caption?: string): Content {
  const { columns, keyColumns, rows, total } = table;
  const headings = columns.map(({ label, unit }) => ({ text: label, detail: unit }));
  const [, ...spanned] = block.columns.map(() => '');
  const header = [
    ...(caption ? [[{ text: caption, colSpan: block.columns.length, color: INK.muted }, ...spanned]] : []),
    rowOf(headings, table, block, type, true),
  ];
  // Later blocks of a triangle have nothing in their first rows.
  const filled = rows.filter((cells) => block.columns.slice(keyColumns).some(({ index }) => cells[index].text !== ''));
  const body = filled.map((cells) => rowOf(cells, table, block, type));
  return {
    table: {
      headerRows: header.length,
      keepWithHeaderRows: 1,
      dontBreakRows: filled.every((cells) => linesIn(cells, block) <= MOST_LINES_KEPT_TOGETHER),
      widths: block.columns.map(({ width }) => width),
      body: [...header, ...body, ...(total ? [rowOf(total, table, block, type, true)] : [])],
    },
    layout: layoutAt(block.scale, header.length),
    fontSize: block.scale * FONT_SIZE.table,
    marginBottom: 8,
  };
}

export function headingOf(title: string, explanation: string, type: Typesetter): Content[] {
  return [
    { text: title, fontSize: FONT_SIZE.heading, bold: true, marginTop: 10, outline: true },
    { text: type.set(explanation), fontSize: FONT_SIZE.note, color: INK.muted, margin: [0, 1, 0, 5] },
  ];
}

/** A short table follows on from the one before. A long one starts a page. */
export function tableOf(table: PrintedTable, type: Typesetter): Content {
  const { title, explanation, empty, rows } = table;
  if (rows.length === 0) return { stack: headingOf(title, empty, type), unbreakable: true };
  const heading = headingOf(title, explanation, type);
  const blocks = blocksOf(table);
  const lines = sum(rows.map((cells) => linesIn(cells, blocks[0])));
  if (blocks.length === 1 && lines <= MOST_LINES_KEPT_TOGETHER) {
    return { stack: [...heading, blockOf(table, blocks[0], type)], unbreakable: true };
  }
  const captionOf = (part: number) => (blocks.length > 1 ? `${title}, part ${part} of ${blocks.length}` : title);
  const parts = blocks.map((block, i) => blockOf(table, block, type, captionOf(i + 1)));
  return { stack: [...heading, ...parts], pageBreak: 'before' };
}
