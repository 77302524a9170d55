/** Piecewise cubics through given points, flat beyond the ends and with a continuous slope everywhere. */

export class Cubic {
  private readonly knots: readonly number[];
  private readonly values: readonly number[];
  private readonly slopes: readonly number[];

  /** Hermite's: `knots` increase, and each has a value and a slope. */
  constructor(knots: readonly number[], values: readonly number[], slopes: readonly number[]) {
    this.knots = knots;
    this.values = values;
    this.slopes = slopes;
  }

  at(x: number): number {
    const { knots, values, slopes } = this;
    let low = 0;
    let high = knots.length - 1;
    if (x <= knots[low]) return values[low];
    if (x >= knots[high]) return values[high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] > x) high = middle;
      else low = middle;
    }
    const width = knots[high] - knots[low];
    const t = (x - knots[low]) / width;
    const rise = values[high] - values[low];
    const [before, after] = [slopes[low] * width - rise, slopes[high] * width - rise];
    return values[low] + t * (rise + (1 - t) * ((1 - t) * before - t * after));
  }
}

/** Twice differentiable between its ends. */
export function smoothSpline(knots: readonly number[], values: readonly number[]): Cubic {
  const slopes = knots.map(() => 0);
  const carried = knots.map(() => 0);
  for (let k = 1; k < knots.length - 1; k++) {
    const [left, right] = [1 / (knots[k] - knots[k - 1]), 1 / (knots[k + 1] - knots[k])];
    const pivot = 2 * (left + right) - left * carried[k - 1];
    const load = 3 * ((values[k] - values[k - 1]) * left * left + (values[k + 1] - values[k]) * right * right);
    carried[k] = right / pivot;
    slopes[k] = (load - left * slopes[k - 1]) / pivot;
  }
  for (let k = knots.length - 3; k >= 1; k--) slopes[k] -= carried[k] * slopes[k + 1];
  return new Cubic(knots, values, slopes);
}

/** Fritsch and Butland's slope at one knot, with which a spline never overshoots its points, however uneven the knots. */
export function monotoneSlope(knots: readonly number[], valueAt: (k: number) => number, k: number): number {
  if (k === 0 || k === knots.length - 1) return 0;
  const [left, right] = [knots[k] - knots[k - 1], knots[k + 1] - knots[k]];
  const [before, after] = [(valueAt(k) - valueAt(k - 1)) / left, (valueAt(k + 1) - valueAt(k)) / right];
  return before * after > 0 ? (3 * (left + right)) / ((left + 2 * right) / before + (2 * left + right) / after) : 0;
}

export function monotoneSpline(knots: readonly number[], values: readonly number[]): Cubic {
  const slopes = knots.map((_, k) => monotoneSlope(knots, (j) => values[j], k));
  return new Cubic(knots, values, slopes);
}
