/** A smooth function known at equal steps: cubic between them, and straight beyond them. */

export class Table {
  /** The first and second derivatives at the point last read. */
  slope = 0;
  curvature = 0;
  readonly values: Float64Array;
  readonly first: number;
  readonly step: number;
  private readonly perStep: number;
  /** Fourth-order differences, per step. */
  readonly rises: Float64Array;

  constructor(first: number, step: number, values: Float64Array) {
    const last = values.length - 1;
    this.first = first;
    this.step = step;
    this.perStep = 1 / step;
    this.values = values;
    this.rises = new Float64Array(values.length);
    for (let k = 0; k <= last; k++) {
      const [below, above] = [Math.max(k - 1, 0), Math.min(k + 1, last)];
      const near = (values[above] - values[below]) / (above - below);
      this.rises[k] = k < 2 || k > last - 2 ? near : (4 * near - (values[k + 2] - values[k - 2]) / 4) / 3;
    }
  }

  at(x: number): number {
    const { values, rises, perStep } = this;
    const place = (x - this.first) * perStep;
    const last = values.length - 1;
    if (!(place > 0 && place < last)) {
      const end = place > 0 ? last : 0;
      this.slope = rises[end] * perStep;
      this.curvature = 0;
      return values[end] + rises[end] * (place - end);
    }
    const k = place | 0;
    const t = place - k;
    const rise = values[k + 1] - values[k];
    const square = 3 * rise - 2 * rises[k] - rises[k + 1];
    const cube = rises[k] + rises[k + 1] - 2 * rise;
    this.slope = (rises[k] + t * (2 * square + 3 * t * cube)) * perStep;
    this.curvature = (2 * square + 6 * t * cube) * perStep * perStep;
    return values[k] + t * (rises[k] + t * (square + t * cube));
  }
}
