/** Anderson's acceleration of an iteration x ← x + move(x): it starts from the blend of recent points that moves least. */
import { factorCholesky, solveCholesky } from './cholesky.ts';
import { addScaled, dot } from './matrix.ts';

export class Anderson {
  private readonly depth: number;
  /** Between each point and the next: how the move changed, and how the point plus its move did. */
  private history: { ofMove: Float64Array; ofTarget: Float64Array }[] = [];
  private last?: { move: Float64Array; step: Float64Array };

  constructor(depth: number) {
    this.depth = depth;
  }

  /** The step to take, given the plain iteration's move at the point that the last step reached. */
  step(move: Float64Array): Float64Array {
    const { last } = this;
    if (last) {
      const ofMove = move.map((own, k) => own - last.move[k]);
      const ofTarget = ofMove.map((own, k) => own + last.step[k]);
      this.history = [{ ofMove, ofTarget }, ...this.history].slice(0, this.depth);
    }
    const { history } = this;
    const overlaps = Float64Array.from(history.flatMap((row) => history.map(({ ofMove }) => dot(row.ofMove, ofMove))));
    const amounts = Float64Array.from(history, ({ ofMove }) => dot(ofMove, move));
    factorCholesky(overlaps, history.length);
    solveCholesky(overlaps, amounts);
    const step = move.slice();
    history.forEach(({ ofTarget }, k) => addScaled(step, -amounts[k], ofTarget));
    this.last = { move, step };
    return step;
  }
}
