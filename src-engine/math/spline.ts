/** Piecewise cubics through given points, flat beyond the ends and with a continuous slope everywhere. */

function onPiece(pieces: Float64Array, k: number, distance: number): number {
  const bend = pieces[4 * k + 2] + distance * pieces[4 * k + 3];
  return pieces[4 * k] + distance * (pieces[4 * k + 1] + distance * bend);
}

export class Cubic {
  private readonly knots: Float64Array;
  /** For each knot, the four coefficients of the piece that starts there, in powers of the distance from it. */
  private readonly pieces: Float64Array;

  /** Hermite's: `knots` increase, and each has a value and a slope. */
  constructor(knots: readonly number[], values: readonly number[], slopes: readonly number[]) {
    this.knots = new Float64Array(knots);
    this.pieces = new Float64Array(4 * knots.length);
    for (let k = 0; k < knots.length; k++) {
      this.pieces[4 * k] = values[k];
      if (k === knots.length - 1) break;
      const width = knots[k + 1] - knots[k];
      const chord = (values[k + 1] - values[k]) / width;
      this.pieces[4 * k + 1] = slopes[k];
      this.pieces[4 * k + 2] = (3 * chord - 2 * slopes[k] - slopes[k + 1]) / width;
      this.pieces[4 * k + 3] = (slopes[k] + slopes[k + 1] - 2 * chord) / (width * width);
    }
  }

  at(x: number): number {
    const { knots } = this;
    let low = 0;
    for (let high = knots.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (knots[middle] > x) high = middle;
      else low = middle;
    }
    return onPiece(this.pieces, low, Math.min(Math.max(x, knots[0]), knots[knots.length - 1]) - knots[low]);
  }

  /** Writes the values at `points` to `out`, and then those of `other`, which has the same knots. Quickest where each point lies near the last. */
  sampleWith(other: Cubic, points: Float64Array, out: Float32Array): void {
    const { knots, pieces } = this;
    const others = other.pieces;
    const last = knots.length - 1;
    for (let m = 0, k = 0; m < points.length; m++) {
      const x = points[m];
      while (k < last && knots[k + 1] <= x) k++;
      while (k > 0 && knots[k] > x) k--;
      const distance = x > knots[k] && k < last ? x - knots[k] : 0;
      out[m] = onPiece(pieces, k, distance);
      out[points.length + m] = onPiece(others, k, distance);
    }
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
