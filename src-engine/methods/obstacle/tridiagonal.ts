/** Solves (I − θAₖ) x = b along one axis, freely or above a floor. */
import type { Couplings } from './couplings.ts';
import { runStart } from './differences.ts';
import type { Grid } from './grid.ts';

/**
 * Gaussian elimination in one direction. In that direction yⱼ = scaleⱼ bⱼ + carryⱼ y(previous), and then against it
 * xⱼ = yⱼ + returnⱼ x(next).
 */
export class Elimination {
  private readonly count: number;
  /** +1 to eliminate from the low end, −1 from the high end. */
  private readonly direction: number;
  private readonly scale: Float64Array;
  private readonly carry: Float64Array;
  private readonly back: Float64Array;

  constructor({ lower }: Couplings, count: number, direction: number) {
    this.count = count;
    this.direction = direction;
    this.scale = new Float64Array(lower.length);
    this.carry = new Float64Array(lower.length);
    this.back = new Float64Array(lower.length);
  }

  factor({ lower, upper }: Couplings, theta: number): void {
    const { count, direction, scale, carry, back } = this;
    const behind = direction > 0 ? lower : upper;
    const ahead = direction > 0 ? upper : lower;
    for (let run = 0; run < scale.length; run += count) {
      let previous = 0;
      for (let j = 0, at = direction > 0 ? run : run + count - 1; j < count; j++, at += direction) {
        const inverse = 1 / (1 + theta * (ahead[at] + behind[at] * (1 - previous)));
        previous = theta * ahead[at] * inverse;
        scale[at] = inverse;
        carry[at] = theta * behind[at] * inverse;
        back[at] = previous;
      }
    }
  }

  /** Solves every line of axis 0 in place. */
  solveLines(x: Float64Array): void {
    const { count, direction, back } = this;
    for (let line = 0; line < x.length; line += count) {
      const offset = runStart(back, count, line, x.length) - line;
      let next = 0;
      for (let j = 0, p = this.eliminate(x, line, x, 0); j < count; j++, p -= direction) {
        next = x[p] + back[p + offset] * next;
        x[p] = next;
      }
    }
  }

  /**
   * Solves the line that starts at node `line` into `x`, from its index 0, never going below `floor` (Brennan and
   * Schwartz). That is exact if the floor binds only in one stretch at the end where elimination stops, and otherwise
   * too low. Returns whether it was exact.
   */
  solveLineAbove(b: Float64Array, floor: Float64Array, line: number, x: Float64Array): boolean {
    const { count, direction, back } = this;
    const offset = runStart(back, count, line, b.length) - line;
    let next = 0;
    let free = false;
    let exact = true;
    for (let j = 0, p = this.eliminate(b, line, x, line); j < count; j++, p -= direction) {
      next = x[p - line] + back[p + offset] * next;
      if (next > floor[p]) free = true;
      else {
        next = floor[p];
        if (free) exact = false;
      }
      x[p - line] = next;
    }
    return exact;
  }

  /** Solves along an axis other than 0 in place, all lines abreast. Needs direction +1. */
  solveAcross(x: Float64Array, grid: Grid, axis: number): void {
    const { count, scale, carry, back } = this;
    const stride = grid.strides[axis];
    for (let block = 0; block < x.length; block += count * stride) {
      const run = runStart(scale, count, block, x.length);
      for (let j = 0; j < count; j++) {
        const own = scale[run + j];
        const carried = carry[run + j];
        const step = j > 0 ? stride : 0;
        for (let p = block + j * stride, end = p + stride; p < end; p++) x[p] = own * x[p] + carried * x[p - step];
      }
      for (let j = count - 2; j >= 0; j--) {
        const returned = back[run + j];
        for (let p = block + j * stride, end = p + stride; p < end; p++) x[p] += returned * x[p + stride];
      }
    }
  }

  /** Writes y for node p at `y[p − shift]`, and returns the last node. */
  private eliminate(b: Float64Array, line: number, y: Float64Array, shift: number): number {
    const { count, direction, scale, carry } = this;
    const offset = runStart(scale, count, line, b.length) - line;
    let p = direction > 0 ? line : line + count - 1;
    let previous = 0;
    for (let j = 0; j < count; j++, p += direction) {
      previous = scale[p + offset] * b[p] + carry[p + offset] * previous;
      y[p - shift] = previous;
    }
    return p - direction;
  }
}
