/** Which measures the Book shows, and how wide each one's column must be. */
import { figuresOf, POSITION_MEASURES, type PositionFigures } from '../../src-main/common/measures.ts';
import { fixed } from '../../src-main/common/numbers.ts';

/** In pixels: the least that a heading needs, and what a figure needs for each bold character and around them. */
const [LEAST_WIDTH, CHARACTER_WIDTH, CELL_PADDING] = [80, 7, 16];

export const SHOWN = POSITION_MEASURES.filter(({ kind }) => kind !== 'error');
export type Shown = (typeof SHOWN)[number];
export type Widths = Record<Shown['key'], number>;

/** Wide enough for each column's longest figure: a clipped one could be misread. */
export function columnWidths(rows: { figures: Partial<PositionFigures> | null }[], atLeast?: Widths): Widths {
  return figuresOf(SHOWN, ({ key, decimals }) => {
    const largest = rows.reduce((most, { figures }) => Math.max(most, Math.abs(figures?.[key] ?? 0)), 0);
    return Math.max(atLeast?.[key] ?? LEAST_WIDTH, fixed(-largest, decimals).length * CHARACTER_WIDTH + CELL_PADDING);
  });
}
