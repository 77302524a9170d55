/** The loops that apply finite differences to a field. Each adds `weight` times its term to `sum`. */
import type { Couplings } from './couplings.ts';
import type { Grid } from './grid.ts';

/**
 * The mixed derivative of two axes, from the corner at (+first, +second) and the one opposite; `second` is a stride of
 * either sign. A corner's coefficient is `weight` times a factor from each axis.
 */
export interface Diagonal {
  axes: [number, number];
  first: number;
  second: number;
  weight: number;
  ahead: Float64Array[];
  behind: Float64Array[];
}

/** Where the coefficients start for the block of a field that starts at node `p`. */
export function runStart(coefficients: Float64Array, count: number, p: number, size: number): number {
  return count * Math.floor((p * (coefficients.length / count)) / size);
}

/** Along axis 0, whose lines have `count` nodes. */
export function addAlongLines(sum: Float64Array, u: Float64Array, along: Couplings, count: number, weight: number) {
  const { lower, upper } = along;
  for (let line = 0; line < u.length; line += count) {
    let at = runStart(lower, count, line, u.length);
    let behind = 0;
    const last = line + count - 1;
    for (let p = line; p < last; p++, at++) {
      const ahead = u[p + 1] - u[p];
      sum[p] += weight * (upper[at] * ahead - lower[at] * behind);
      behind = ahead;
    }
    sum[last] -= weight * lower[at] * behind;
  }
}

/** Along any other axis. */
export function addAcrossLines(
  sum: Float64Array,
  u: Float64Array,
  { lower, upper }: Couplings,
  grid: Grid,
  axis: number,
  weight: number,
): void {
  const count = grid.nodes[axis].length;
  const stride = grid.strides[axis];
  for (let block = 0; block < u.length; block += count * stride) {
    const run = runStart(lower, count, block, u.length);
    for (let j = 0; j < count; j++) {
      const down = weight * lower[run + j];
      const up = weight * upper[run + j];
      const back = j > 0 ? stride : 0;
      const on = j < count - 1 ? stride : 0;
      for (let p = block + j * stride, end = p + stride; p < end; p++) {
        sum[p] += down * (u[p - back] - u[p]) + up * (u[p + on] - u[p]);
      }
    }
  }
}

export function addDiagonal(sum: Float64Array, u: Float64Array, diagonal: Diagonal, weight: number): void {
  const { first, second, axes, ahead, behind } = diagonal;
  const [edge0, edge1, edge2] = [0, 1, 2].map((axis) => (axes.includes(axis) ? 1 : 0));
  const [count0, count1, count2] = ahead.map(({ length }) => length);
  const [ahead0, behind0] = [ahead[0], behind[0]];
  for (let j2 = edge2; j2 < count2 - edge2; j2++) {
    for (let j1 = edge1; j1 < count1 - edge1; j1++) {
      const on = weight * diagonal.weight * ahead[1][j1] * ahead[2][j2];
      const back = weight * diagonal.weight * behind[1][j1] * behind[2][j2];
      for (let j = edge0, p = (j2 * count1 + j1) * count0 + j; j < count0 - edge0; j++, p++) {
        sum[p] +=
          on * ahead0[j] * (u[p + first + second] - u[p + first] - u[p + second] + u[p]) +
          back * behind0[j] * (u[p - first - second] - u[p - first] - u[p - second] + u[p]);
      }
    }
  }
}
