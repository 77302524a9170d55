/** What exercising pays at each node, in today's money: the obstacle. */
import type { Payoff } from '../../payoffs/payoff.ts';
import type { Coordinates } from './coordinates.ts';
import { directionOf } from './frame.ts';
import { productField, smoothMax, type Grid } from './grid.ts';

export class Gain {
  private readonly payoff: Payoff;
  private readonly coordinates: Coordinates;
  private readonly grid: Grid;
  /** Each asset's spot over its scale. */
  private readonly shapes: Float64Array[];
  private readonly field: Float64Array;

  /** `nodes` stand in for the grid's own, to give the gain after a dividend. */
  constructor(payoff: Payoff, coordinates: Coordinates, grid: Grid, nodes = grid.nodes) {
    const { directions } = coordinates.frame;
    this.payoff = payoff;
    this.coordinates = coordinates;
    this.grid = grid;
    const raised = (axis: Float64Array, power: number) => (power === 1 ? axis : axis.map((node) => node ** power));
    this.shapes = payoff.weights.map((_, i) =>
      productField(nodes.map((axis, k) => raised(axis, directions.at(k)?.[i] ?? 0))),
    );
    this.field = new Float64Array(grid.size);
  }

  /** The field is overwritten by the next call. */
  at(time: number): Float64Array {
    const { field, shapes } = this;
    const { factors, cash } = this.terms(time);
    const combination = this.combination();
    for (let p = 0, [shape] = shapes, [factor] = factors; p < field.length; p++) field[p] = cash + factor * shape[p];
    for (let i = 1; i < shapes.length; i++) {
      const shape = shapes[i];
      const factor = factors[i];
      if (combination === 0) for (let p = 0; p < field.length; p++) field[p] += factor * shape[p];
      else {
        for (let p = 0; p < field.length; p++) {
          const rival = cash + factor * shape[p];
          if (combination * (rival - field[p]) > 0) field[p] = rival;
        }
      }
    }
    return field;
  }

  /** The same with the kinks of a min or a max averaged over their cells, unless they lie on nodes. */
  smoothedAt(time: number): Float64Array {
    const combination = this.combination();
    const { ridge, ratios } = this.coordinates.frame;
    if (combination === 0 || ratios > 0 || ridge.length > 0) return this.at(time);
    const { factors, cash } = this.terms(time);
    return this.shapes
      .map((shape, i): Float64Array => shape.map((entry) => combination * factors[i] * entry))
      .reduce((best, rival) => smoothMax(this.grid, best, rival))
      .map((best) => cash + combination * best);
  }

  /** 0 if the gain sums the assets' terms, +1 if it takes the greatest, −1 the least. */
  private combination(): number {
    return this.payoff.sign * directionOf(this.payoff);
  }

  private terms(time: number): { factors: number[]; cash: number } {
    const { sign, strike, weights } = this.payoff;
    const discount = sign * Math.exp(-this.coordinates.model.rate.integral(0, time));
    const factors = this.coordinates.scales(time).map((scale, i) => discount * weights[i] * scale);
    return { factors, cash: -discount * strike };
  }
}
