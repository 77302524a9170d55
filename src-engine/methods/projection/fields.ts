/** Reads a snapshot's fields at one point, as the kernel does for paths. */
import { FIELD_COUNT } from './grid.ts';
import { placeOn, type Mesh } from './mesh.ts';
import type { Point } from './portfolios.ts';

export const FIELDS = { byP: 3, byQ: 4, distance: 7 };

export function fieldAt(
  { rows, lines, mixes }: Mesh,
  fields: Float32Array,
  { logLevel, mix }: Point,
  field: number,
): number {
  const [rowPlace, linePlace] = [placeOn(rows, logLevel), placeOn(lines, mix)];
  const row = Math.min(Math.floor(rowPlace), rows.last - 1);
  const line = Math.min(Math.floor(linePlace), mixes.length - 2);
  const along = (own: number): number => {
    const at = FIELD_COUNT * (own * mixes.length + line) + field;
    return fields[at] + (linePlace - line) * (fields[at + FIELD_COUNT] - fields[at]);
  };
  return along(row) + (rowPlace - row) * (along(row + 1) - along(row));
}
