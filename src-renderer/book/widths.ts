/** How many decimals each of the Book's figures has, and how wide its column must be. */
import { fixed } from '../../src-main/common/numbers.ts';
import type { PositionFigures } from '../service/types.ts';

/** In pixels: the least that a heading needs, and what a figure needs for each bold character and around them. */
const [LEAST_WIDTH, CHARACTER_WIDTH, CELL_PADDING] = [80, 7, 16];

export type FigureKey = Exclude<keyof PositionFigures, 'exposures' | 'valueError'>;
export type Widths = Record<FigureKey, number>;

export const DECIMALS: Record<FigureKey, number> = {
  price: 3,
  value: 0,
  deltaCash: 0,
  gamma: 0,
  vega: 1,
  theta: 1,
  rho: 1,
  correlationRisk: 1,
};

/** Wide enough for each column's longest figure: a clipped one could be misread. */
export function columnWidths(rows: { figures: Partial<PositionFigures> | null }[], atLeast?: Widths): Widths {
  const widths = { ...DECIMALS };
  for (const key of Object.keys(DECIMALS) as FigureKey[]) {
    const largest = rows.reduce((most, { figures }) => Math.max(most, Math.abs(figures?.[key] ?? 0)), 0);
    const needed = fixed(-largest, DECIMALS[key]).length * CHARACTER_WIDTH + CELL_PADDING;
    widths[key] = Math.max(atLeast?.[key] ?? LEAST_WIDTH, needed);
  }
  return widths;
}
