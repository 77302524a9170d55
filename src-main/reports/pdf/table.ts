/** A table on pages. Its heading repeats on each, and one too wide for the page is cut into blocks of columns. */
import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import type { PrintedCell, PrintedColumn, PrintedTable } from '../../api.ts';
import { sum } from '../../book/desk.ts';
import type { Typesetter } from './fonts.ts';
import { FONT_SIZE, INK, TEXT_WIDTH } from './look.ts';

const PADDING = 3;
/** The width of a digit or an average letter, and of an East Asian character, as shares of the font's size. */
const [NARROW, WIDE] = [0.57, 1];
/** Longer text wraps at this width, and is then given what room the page has left. A figure never wraps. */
const WRAPPING_WIDTH = 110;
/** The same for the heading above figures. */
const HEADING_WIDTH = 52;
/** A short table is not stretched to more than this multiple of what its text needs. */
const MOST_STRETCH = 1.6;
/** A table or a row up to this long is kept on one page. Well short of a page: what overflowed would be lost. */
const MOST_LINES_KEPT_TOGETHER = 22;

const LAYOUT: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.4),
  vLineWidth: () => 0,
  hLineColor: (line) => (line === 1 ? INK.lineStrong : INK.line),
  paddingLeft: () => PADDING,
  paddingRight: () => PADDING,
  paddingTop: () => 2,
  paddingBottom: () => 1.5,
};

/** What a column would like, and the least that it can do with, padding included. */
interface Need {
  index: number;
  least: number;
  wanted: number;
}

function textWidth(text: string, size = FONT_SIZE.table): number {
  const wide = text.match(/[\u1100-\u11ff\u2e80-\uffff]/g)?.length ?? 0;
  return size * (WIDE * wide + NARROW * (text.length - wide));
}

function needOf({ label, unit, kind }: PrintedColumn, cells: PrintedCell[], index: number): Need {
  const widthOf = ({ text, detail = '' }: PrintedCell) =>
    Math.max(textWidth(text), textWidth(detail, FONT_SIZE.detail));
  const body = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), textWidth(unit, FONT_SIZE.detail));
  const wanted = Math.max(body, Math.min(textWidth(label), HEADING_WIDTH));
  return {
    index,
    wanted: wanted + 2 * PADDING,
    least: (kind !== 'text' ? wanted : Math.min(wanted, WRAPPING_WIDTH)) + 2 * PADDING,
  };
}

/** Each block fits the page, and starts with the columns that say what a row is about. */
function blocksOf(needs: Need[], keyColumns: number): Need[][] {
  const keys = needs.slice(0, keyColumns);
  const blocks = [[...keys]];
  for (const need of needs.slice(keyColumns)) {
    const block = blocks[blocks.length - 1];
    if (sum([...block, need].map(({ least }) => least)) <= TEXT_WIDTH) block.push(need);
    else blocks.push([...keys, need]);
  }
  return blocks;
}

/** Room that is left goes first to the text that would wrap, and then to every column. */
function widthsOf(block: Need[]): number[] {
  const [least, wanted] = [sum(block.map((need) => need.least)), sum(block.map((need) => need.wanted))];
  const share = wanted > TEXT_WIDTH ? (TEXT_WIDTH - least) / (wanted - least) : 1;
  const stretch = Math.min(Math.max(TEXT_WIDTH / wanted, 1), MOST_STRETCH);
  return block.map((need) => stretch * (need.least + share * (need.wanted - need.least)) - 2 * PADDING);
}

function cellOf({ text, detail }: PrintedCell, { kind }: PrintedColumn, type: Typesetter, strong = false): TableCell {
  const look = {
    alignment: kind === 'text' ? 'left' : 'right',
    ...(strong && { bold: true, fillColor: INK.raised }),
  } as const;
  if (!detail) return { text: type.set(text), ...look };
  const beneath = { text: type.set(detail), fontSize: FONT_SIZE.detail, color: INK.muted, bold: false };
  return { stack: [{ text: type.set(text) }, beneath], ...look };
}

/** About how many lines a row takes. */
function linesIn(cells: PrintedCell[], block: Need[]): number {
  const widths = widthsOf(block);
  const linesOf = ({ text, detail = '' }: PrintedCell, width: number) =>
    Math.ceil(textWidth(text) / width) + Math.ceil(textWidth(detail, FONT_SIZE.detail) / width);
  return Math.max(...block.map(({ index }, place) => linesOf(cells[index], widths[place] + PADDING)));
}

function blockOf({ columns, keyColumns, rows, total }: PrintedTable, block: Need[], type: Typesetter): Content {
  const line = (cells: PrintedCell[], strong?: boolean) =>
    block.map(({ index }) => cellOf(cells[index], columns[index], type, strong));
  const header = columns.map(({ label, unit }) => ({ text: label, detail: unit }));
  // Later blocks of a triangle have nothing in their first rows.
  const filled = rows.filter((cells) => block.slice(keyColumns).some(({ index }) => cells[index].text !== ''));
  const dontBreakRows = filled.every((cells) => linesIn(cells, block) <= MOST_LINES_KEPT_TOGETHER);
  const body = [line(header, true), ...filled.map((cells) => line(cells)), ...(total ? [line(total, true)] : [])];
  return {
    table: { headerRows: 1, keepWithHeaderRows: 1, dontBreakRows, widths: widthsOf(block), body },
    layout: LAYOUT,
    fontSize: FONT_SIZE.table,
    marginBottom: 8,
  };
}

export function headingOf(title: string, explanation: string, type: Typesetter): Content[] {
  return [
    { text: title, fontSize: FONT_SIZE.heading, bold: true, marginTop: 10, outline: true },
    { text: type.set(explanation), fontSize: FONT_SIZE.note, color: INK.muted, margin: [0, 1, 0, 5] },
  ];
}

export function tableOf(table: PrintedTable, type: Typesetter): Content {
  const { title, explanation, empty, columns, keyColumns, rows, total } = table;
  if (rows.length === 0) return { stack: headingOf(title, empty, type), unbreakable: true };
  const all = total ? [...rows, total] : rows;
  const cellsIn = (index: number) => all.map((cells) => cells[index]);
  const needs = columns.map((column, index) => needOf(column, cellsIn(index), index));
  const blocks = blocksOf(needs, keyColumns);
  const stack = [...headingOf(title, explanation, type), ...blocks.map((block) => blockOf(table, block, type))];
  const isShort =
    blocks.length === 1 && sum(rows.map((cells) => linesIn(cells, blocks[0]))) <= MOST_LINES_KEPT_TOGETHER;
  return isShort ? { stack, unbreakable: true } : { stack, pageBreak: 'before' };
}
