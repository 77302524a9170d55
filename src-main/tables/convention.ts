/** Choosing between two ways to read the same cells: day or month first, decimal point or comma. */
import type { Cell } from './table.ts';

/** Up to this share of the telling cells may be slips, which are then reported as bad. More is a mixed file. */
const STRAY_SHARE = 0.05;

/** The convention that the cells prove, or else the cell that leaves it in doubt. */
export function inferConvention<Convention extends string>(
  cells: Iterable<Cell>,
  [first, second]: [Convention, Convention],
  read: (text: string, convention: Convention) => unknown,
): { convention: Convention } | { doubt: Cell; mixed: boolean } {
  const onlyFirst: Cell[] = [];
  const onlySecond: Cell[] = [];
  let doubt: Cell | undefined;
  for (const cell of cells) {
    const [asFirst, asSecond] = [read(cell.text, first), read(cell.text, second)];
    if (asFirst === asSecond) continue;
    if (asSecond === undefined) onlyFirst.push(cell);
    else if (asFirst === undefined) onlySecond.push(cell);
    else doubt ??= cell;
  }
  const [fewer, more] = [onlyFirst, onlySecond].sort((a, b) => a.length - b.length);
  if (more.length === 0) return doubt ? { doubt, mixed: false } : { convention: first };
  if (fewer.length > STRAY_SHARE * more.length) return { doubt: fewer[0], mixed: true };
  return { convention: more === onlyFirst ? first : second };
}
