/** Choosing between two ways to read the same cells: day or month first, decimal point or comma. */
import type { Cell } from './table.ts';

/** Up to this fraction of the telling cells may be slips, which are then reported as bad. More is a mixed file. */
const STRAY_FRACTION = 0.05;

/**
 * The convention that the cells prove, or else the cell that leaves it open. The user's answer serves all the files
 * of a call, so it yields to a file that proves the other convention by more than a slip.
 */
export function inferConvention<Convention extends string>(
  cells: Iterable<Cell>,
  [first, second]: [Convention, Convention],
  read: (text: string, convention: Convention) => unknown,
  answer?: Convention,
): { convention: Convention } | { unclear: Cell; mixed: boolean } {
  const proofs = [first, second].map((convention) => ({
    convention,
    count: 0,
    example: undefined as Cell | undefined,
  }));
  const ambiguous = { count: 0, example: undefined as Cell | undefined };
  for (const cell of cells) {
    const [asFirst, asSecond] = [read(cell.text, first), read(cell.text, second)];
    if (asFirst === asSecond) continue;
    const tally = asFirst === undefined ? proofs[1] : asSecond === undefined ? proofs[0] : ambiguous;
    tally.count++;
    tally.example ??= cell;
  }
  const [more, fewer] = proofs.sort((a, b) => b.count - a.count);
  const mixed = fewer.count > STRAY_FRACTION * more.count;
  if (answer && (mixed || more.count <= STRAY_FRACTION * ambiguous.count)) return { convention: answer };
  if (more.count === 0 && ambiguous.example) return { unclear: ambiguous.example, mixed: false };
  if (fewer.example && mixed) return { unclear: fewer.example, mixed };
  return { convention: more.convention };
}
