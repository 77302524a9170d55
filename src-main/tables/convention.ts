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
  const proofs = [first, second].map((convention) => ({
    convention,
    count: 0,
    example: undefined as Cell | undefined,
  }));
  let doubt: Cell | undefined;
  for (const cell of cells) {
    const [asFirst, asSecond] = [read(cell.text, first), read(cell.text, second)];
    if (asFirst === asSecond) continue;
    if (asFirst !== undefined && asSecond !== undefined) doubt ??= cell;
    else {
      const proof = proofs[asSecond === undefined ? 0 : 1];
      proof.count++;
      proof.example ??= cell;
    }
  }
  const [more, fewer] = proofs.sort((a, b) => b.count - a.count);
  if (more.count === 0 && doubt) return { doubt, mixed: false };
  if (fewer.example && fewer.count > STRAY_SHARE * more.count) return { doubt: fewer.example, mixed: true };
  return { convention: more.convention };
}
