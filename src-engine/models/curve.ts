/** Term structures of rates, yields and volatilities. */
export type CurveInput = number | { times: number[]; values: number[] };

/** A piecewise-constant instantaneous rate, yield or volatility. */
export class Curve {
  /** The times at which the value changes, increasing. */
  readonly knots: readonly number[];
  /** One more than there are knots: `values[k]` holds up to `knots[k]`, and the last for ever. */
  readonly values: readonly number[];

  constructor(knots: readonly number[], values: readonly number[]) {
    this.knots = knots;
    this.values = values;
  }

  /** The part of a job's curve that matters up to `horizon`. */
  static from(input: CurveInput, horizon = Infinity): Curve {
    if (typeof input === 'number') return new Curve([], [input]);
    const knots: number[] = [];
    const values = [input.values[0]];
    for (let k = 1; k < input.values.length && input.times[k - 1] < horizon; k++) {
      if (input.values[k] === input.values[k - 1]) continue;
      knots.push(input.times[k - 1]);
      values.push(input.values[k]);
    }
    return new Curve(knots, values);
  }

  /** The value that holds just after `time`. */
  at(time: number): number {
    let k = 0;
    while (k < this.knots.length && this.knots[k] <= time) k++;
    return this.values[k];
  }

  integral(from: number, to: number): number {
    let sum = 0;
    let start = from;
    for (let k = 0; start < to; k++) {
      const end = k < this.knots.length ? Math.min(this.knots[k], to) : to;
      if (end <= start) continue;
      sum += this.values[k] * (end - start);
      start = end;
    }
    return sum;
  }

  /** The curve after a parallel move. */
  shifted(by: number): Curve {
    return new Curve(
      this.knots,
      this.values.map((value) => value + by),
    );
  }

  /** The product at each time; of two volatilities, its integral is their covariance at full correlation. */
  times(other: Curve): Curve {
    const knots = knotsOf([this, other]);
    return new Curve(
      knots,
      [-Infinity, ...knots].map((start) => this.at(start) * other.at(start)),
    );
  }
}

/** Every time at which one of the curves changes, increasing. */
export function knotsOf(curves: readonly Curve[]): number[] {
  if (curves.every((curve) => curve.knots.length === 0)) return [];
  return [...new Set(curves.flatMap((curve) => curve.knots))].sort((a, b) => a - b);
}
