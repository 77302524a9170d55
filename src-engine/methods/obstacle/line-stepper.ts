/**
 * The stepper for a grid of one axis, where there is nothing to split and a step is two passes along the line. With w
 * the change over this step, d the change over the step before, and ω the ratio of their lengths:
 *
 *     (I − θA) w = θ A u + ω²d/(1 + 2ω),    u + w ≥ gain,    θ = (1 + ω)/(1 + 2ω)
 *
 * With a and b the pulls of θA toward the node ahead and the node behind, elimination leaves wⱼ = yⱼ + backⱼ w(ahead).
 * Its pivots are kept as ratios Dⱼ/Dⱼ₋₁, so that no node waits for the division at the node before:
 *
 *     Nⱼ = Dⱼ₋₁ + b Nⱼ₋₁,    Dⱼ = Nⱼ + a Dⱼ₋₁,    Yⱼ = rightⱼ Dⱼ₋₁ + b Yⱼ₋₁,    yⱼ = Yⱼ/Dⱼ,    backⱼ = a Dⱼ₋₁/Dⱼ
 */
import type { Payoff } from '../../payoffs/payoff.ts';
import type { Coordinates } from './coordinates.ts';
import { couplings, secondDifference, type Couplings } from './couplings.ts';
import type { Grid } from './grid.ts';
import { skewOf } from './reach.ts';
import { excessAt, type Stepper } from './stepper.ts';

/** D only grows. From here it starts again at 1, long before it can overflow. */
const RESCALE_AT = 1e100;

export class LineStepper implements Stepper {
  private readonly payoff: Payoff;
  private readonly coordinates: Coordinates;
  private readonly nodes: Float64Array;
  /** The couplings for a variance of 1: without the skew, and with it. */
  private readonly plain: Couplings;
  private readonly skewed: Couplings;
  private readonly right: Float64Array;
  private readonly y: Float64Array;
  private readonly back: Float64Array;
  private change: Float64Array;
  private nextChange: Float64Array;
  private nextValues: Float64Array;
  private lastLength = Infinity;
  /** θ times the step's variance. */
  private weight = 0;
  /** The gain is cash + slope · node. */
  private cash = 0;
  private slope = 0;

  constructor(payoff: Payoff, coordinates: Coordinates, { nodes: [nodes], size }: Grid) {
    this.payoff = payoff;
    this.coordinates = coordinates;
    this.nodes = nodes;
    this.plain = secondDifference(nodes, true);
    this.skewed = coordinates.model.assets[0].skew ? couplings(size) : this.plain;
    // One allocation: on a short line, allocating costs as much as several steps.
    const store = new Float64Array(6 * size);
    const field = (k: number): Float64Array => store.subarray(k * size, (k + 1) * size);
    this.right = field(0);
    this.y = field(1);
    this.back = field(2);
    this.change = field(3);
    this.nextChange = field(4);
    this.nextValues = field(5);
  }

  restart(): void {
    this.lastLength = Infinity;
  }

  step(values: Float64Array, from: number, to: number, open: boolean): Float64Array {
    const ratio = (to - from) / this.lastLength;
    const memory = (ratio * ratio) / (1 + 2 * ratio);
    this.lastLength = to - from;
    this.setStep(from, to, (1 + ratio) / (1 + 2 * ratio), open);
    // Elimination ends where exercising pays most (Brennan and Schwartz).
    const direction = this.slope < 0 ? -1 : 1;
    this.eliminate(values, memory, direction);
    if (!this.substitute(values, direction)) this.takeLargerFrom(values, memory, -direction);
    const { nextValues, nextChange, change } = this;
    this.change = nextChange;
    this.nextChange = change;
    this.nextValues = values;
    return nextValues;
  }

  excess(values: Float64Array): Float64Array {
    const { nodes, cash, slope, change, right, weight } = this;
    const { lower, upper } = this.skewed;
    const last = nodes.length - 1;
    const excess = new Float64Array(nodes.length);
    for (let j = 0; j <= last; j++) {
      const gain = cash + slope * nodes[j];
      const down = lower[j] * (change[j > 0 ? j - 1 : j] - change[j]);
      const up = upper[j] * (change[j < last ? j + 1 : j] - change[j]);
      const multiplier = values[j] > gain ? 0 : Math.max(change[j] - weight * (down + up) - right[j], 0);
      excess[j] = excessAt(values[j], gain, multiplier / this.lastLength);
    }
    return excess;
  }

  private setStep(from: number, to: number, theta: number, open: boolean): void {
    const { model, frame } = this.coordinates;
    const { sign, strike, weights } = this.payoff;
    const asset = model.assets[0];
    // No curve changes within a step.
    this.weight = theta * asset.vol.at(from) ** 2 * (to - from);
    this.cash = open ? -sign * strike * Math.exp(-model.rate.integral(0, from)) : -Infinity;
    this.slope = open ? sign * weights[0] * frame.units[0] * Math.exp(-asset.yield.integral(0, from)) : 0;
    if (!asset.skew) return;
    const { nodes, plain, skewed } = this;
    const [scale] = this.coordinates.scales(from);
    for (let j = 1; j < nodes.length - 1; j++) {
      const square = skewOf(asset, from, scale * nodes[j]) ** 2;
      skewed.lower[j] = square * plain.lower[j];
      skewed.upper[j] = square * plain.upper[j];
    }
  }

  /** `direction` is +1 to run up from the low end. The value is linear at the ends, so nothing pulls on them. */
  private eliminate(values: Float64Array, memory: number, direction: number): void {
    const { right, y, back, change, weight } = this;
    const toAhead = direction > 0 ? this.skewed.upper : this.skewed.lower;
    const toBehind = direction > 0 ? this.skewed.lower : this.skewed.upper;
    const end = direction > 0 ? values.length - 1 : 0;
    const start = values.length - 1 - end;
    let N = 0;
    let D = 1;
    let Y = 0;
    let value = values[start];
    let rise = 0;
    for (let j = start; j !== end; j += direction) {
      const a = weight * toAhead[j];
      const b = weight * toBehind[j];
      const ahead = values[j + direction];
      const side = a * (ahead - value) - b * rise + memory * change[j];
      const pulled = a * D;
      rise = ahead - value;
      value = ahead;
      Y = side * D + b * Y;
      N = D + b * N;
      D = N + pulled;
      const inverse = 1 / D;
      right[j] = side;
      y[j] = Y * inverse;
      back[j] = pulled * inverse;
      if (D > RESCALE_AT) {
        N *= inverse;
        Y *= inverse;
        D = 1;
      }
    }
    y[end] = right[end] = memory * change[end];
    back[end] = 0;
  }

  /** Never goes below the gain. Returns whether that is exact: whether it binds only in one stretch, at the start. */
  private substitute(values: Float64Array, direction: number): boolean {
    const { nodes, y, back, nextChange, nextValues, cash, slope } = this;
    let change = 0;
    let free = false;
    let exact = true;
    for (let left = values.length, j = direction > 0 ? left - 1 : 0; left > 0; left--, j -= direction) {
      const gain = cash + slope * nodes[j];
      change = y[j] + back[j] * change;
      let value = values[j] + change;
      if (value > gain) free = true;
      else {
        value = gain;
        change = gain - values[j];
        if (free) exact = false;
      }
      nextChange[j] = change;
      nextValues[j] = value;
    }
    return exact;
  }

  /** The larger of the answers from the two ends is exact for a region in the middle too (Le Floc'h). */
  private takeLargerFrom(values: Float64Array, memory: number, direction: number): void {
    const { nextChange, nextValues } = this;
    const [firstChange, firstValues] = [nextChange.slice(), nextValues.slice()];
    this.eliminate(values, memory, direction);
    this.substitute(values, direction);
    for (let j = 0; j < values.length; j++) {
      nextChange[j] = Math.max(nextChange[j], firstChange[j]);
      nextValues[j] = Math.max(nextValues[j], firstValues[j]);
    }
  }
}
