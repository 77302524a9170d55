/** Fits a table's columns to the page: by wrapping its text, then by smaller type, and last by cutting it into blocks. */
import { sum } from '../../../common/numbers.ts';
import type { PrintedCell, PrintedColumn, PrintedTable } from '../api.ts';
import { FONT_SIZE, TEXT_WIDTH } from './look.ts';

export const PADDING = 3;
/** The widths of a stop or a space, a digit or an average letter, and an East Asian character, for type of size 1. */
const [THIN, USUAL, WIDE] = [0.3, 0.58, 1];
/** Longer text wraps at this width, and is then given what room the page has left. A figure never wraps. */
const WRAPPING_WIDTH = 110;
/** The same for the heading above figures. */
const HEADING_WIDTH = 52;
/** A narrow table is not stretched to more than this multiple of what its text needs. */
const MOST_STRETCH = 1.6;
/** Type is not shrunk to less than this share of its size. */
const LEAST_SCALE = 0.8;

/** Some of a table's columns, which fit the page. */
export interface Block {
  /** `width` is without padding. */
  columns: { index: number; width: number }[];
  /** Of the type and the padding. */
  scale: number;
}

/** What a column would like, and the least that it can do with, padding included. */
interface Need {
  index: number;
  least: number;
  wanted: number;
}

function textWidth(text: string, size = FONT_SIZE.table): number {
  const [thin, wide] = [/[ ,.]/g, /[\u1100-\u11ff\u2e80-\uffff]/g].map((kind) => text.match(kind)?.length ?? 0);
  return size * (THIN * thin + WIDE * wide + USUAL * (text.length - thin - wide));
}

const widthsIn = ({ text, detail = '' }: PrintedCell) => [textWidth(text), textWidth(detail, FONT_SIZE.detail)];

function needOf({ label, unit, kind }: PrintedColumn, index: number, rows: PrintedCell[][]): Need {
  const heading = Math.max(Math.min(textWidth(label), HEADING_WIDTH), textWidth(unit, FONT_SIZE.detail));
  const wanted = rows.reduce((most, cells) => Math.max(most, ...widthsIn(cells[index])), heading);
  const least = kind === 'text' ? Math.min(wanted, WRAPPING_WIDTH) : wanted;
  return { index, wanted: wanted + 2 * PADDING, least: least + 2 * PADDING };
}

const leastOf = (needs: Need[]): number => sum(needs.map(({ least }) => least));

/** Room that is left goes first to the text that would wrap, and then to every column. */
function fitted(needs: Need[]): Block {
  const [least, wanted] = [leastOf(needs), sum(needs.map((need) => need.wanted))];
  const scale = Math.min(TEXT_WIDTH / least, 1);
  const share = scale === 1 && wanted > least ? Math.min((TEXT_WIDTH - least) / (wanted - least), 1) : 0;
  const stretch = Math.min(Math.max(TEXT_WIDTH / wanted, 1), MOST_STRETCH);
  const widthOf = (need: Need) => scale * (stretch * (need.least + share * (need.wanted - need.least)) - 2 * PADDING);
  return { scale, columns: needs.map((need) => ({ index: need.index, width: widthOf(need) })) };
}

/** Each block starts with the columns that say what a row is about. */
export function blocksOf({ columns, keyColumns, rows, total }: PrintedTable): Block[] {
  const all = total ? [...rows, total] : rows;
  const needs = columns.map((column, index) => needOf(column, index, all));
  if (LEAST_SCALE * leastOf(needs) <= TEXT_WIDTH) return [fitted(needs)];
  const keys = needs.slice(0, keyColumns);
  const blocks = [[...keys]];
  for (const need of needs.slice(keyColumns)) {
    const block = blocks[blocks.length - 1];
    if (leastOf([...block, need]) <= TEXT_WIDTH) block.push(need);
    else blocks.push([...keys, need]);
  }
  return blocks.map(fitted);
}

/** About how many lines a row takes. */
export function linesIn(cells: PrintedCell[], { columns, scale }: Block): number {
  const linesOf = ({ index, width }: Block['columns'][number]) =>
    sum(widthsIn(cells[index]).map((needed) => Math.ceil((scale * needed) / (width + PADDING))));
  return Math.max(...columns.map(linesOf));
}
