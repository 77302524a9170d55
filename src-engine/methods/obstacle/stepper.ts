/**
 * One step back in time by the second-order backward difference formula, with its matrix factored into alternating
 * directions (the stabilising correction of Hundsdorfer and in 't Hout). With d the change over the step before and ω
 * the ratio of this step to that one, the guess u* = u + ωd is corrected by δ:
 *
 *     Πₖ (I − θAₖ) δ = θ (A u* + λΔt − ωd),    θ = (1 + ω)/(1 + 2ω)
 *
 * The Lagrange multiplier λ is the rate at which the right to exercise holds the value up, guessed from the steps
 * before. The last factor is solved as a complementarity problem, u* + δ ≥ gain, which also gives the new λ. The
 * formula damps short waves fully, so gamma does not ring, and unlike one-step schemes that do, it keeps its order at a
 * moving boundary.
 */
import type { Coordinates } from './coordinates.ts';
import { runStart } from './differences.ts';
import type { Gain } from './gain.ts';
import type { Grid } from './grid.ts';
import { Operator } from './operator.ts';
import { Elimination } from './tridiagonal.ts';

/** With mixed derivatives on three axes, the factors' θ must be this much larger to be stable at full correlation. */
const THREE_AXIS_THETA_FACTOR = 1.15;
/**
 * At full correlation nothing diffuses across one direction, and waves along it grow if the guess follows the trend in
 * full. So it falls short, by this multiple of the step's variance: of the order of Δt, which keeps the second order.
 */
const TREND_DAMPING = 30;

/**
 * The continuation value less the gain, and less λ where it is exercised. Exercising for nothing is never counted as
 * optimal, whatever rounding does to a worthless option.
 */
export function excessOf(values: Float64Array, gain: Float64Array, multiplier?: Float64Array): Float64Array {
  const excess = new Float64Array(values.length);
  for (let p = 0; p < values.length; p++) {
    const over = values[p] - gain[p] - (multiplier ? multiplier[p] : 0);
    excess[p] = gain[p] > 0 ? over : Math.max(over, 0);
  }
  return excess;
}

export class Stepper {
  private readonly gain: Gain;
  /** λ: positive exactly where the last step exercised. */
  private readonly multiplier: Float64Array;
  private readonly operator: Operator;
  private readonly upward: Elimination[];
  private readonly downward: Elimination;
  private readonly previous: Float64Array;
  private readonly previousMultiplier: Float64Array;
  private readonly change: Float64Array;
  private readonly floor: Float64Array;
  private readonly line: Float64Array;
  private readonly otherLine: Float64Array;
  private lastLength = Infinity;
  private time = 0;

  constructor(gain: Gain, coordinates: Coordinates, grid: Grid) {
    this.gain = gain;
    const counts = grid.nodes.map(({ length }) => length);
    this.operator = new Operator(coordinates, grid);
    this.upward = this.operator.along.map((along, k) => new Elimination(along, counts[k], 1));
    this.downward = new Elimination(this.operator.along[0], counts[0], -1);
    this.multiplier = new Float64Array(grid.size);
    this.previous = new Float64Array(grid.size);
    this.previousMultiplier = new Float64Array(grid.size);
    this.change = new Float64Array(grid.size);
    this.floor = new Float64Array(grid.size);
    this.line = new Float64Array(counts[0]);
    this.otherLine = new Float64Array(counts[0]);
  }

  /** Forgets the steps so far, because the values or the coefficients have jumped. The next step is implicit Euler. */
  restart(): void {
    this.lastLength = Infinity;
  }

  /** Takes `values` from time `to` back to `from`, in place. If exercise is `open`, they stay at or above the gain. */
  step(values: Float64Array, from: number, to: number, open: boolean): void {
    const { operator, previous, change, multiplier } = this;
    const length = to - from;
    const ratio = length / this.lastLength;
    const theta = (1 + ratio) / (1 + 2 * ratio);
    const multiplierWeight = theta * length;
    this.lastLength = length;
    operator.setStep(from, to);
    const stiffness = operator.mixesThreeAxes() ? THREE_AXIS_THETA_FACTOR * theta : theta;
    const damping = 1 / (1 + TREND_DAMPING * operator.coupledVariance);
    for (let k = 0; k < this.upward.length; k++) this.upward[k].factor(operator.along[k], stiffness);
    if (open) this.extrapolateMultiplier(ratio);
    else multiplier.fill(0);
    for (let p = 0; p < change.length; p++) {
      const trend = ratio * (values[p] - previous[p]);
      previous[p] = values[p];
      values[p] += damping * trend;
      change[p] = multiplierWeight * multiplier[p] + (1 - theta - damping) * trend;
    }
    operator.addTo(change, values, theta);
    for (let k = this.upward.length - 1; k > 0; k--) this.upward[k].solveAcross(change, operator.grid, k);
    this.time = from;
    if (open) {
      this.finishAbove(values, this.gain.at(from), stiffness, multiplierWeight);
      return;
    }
    this.upward[0].solveLines(change);
    for (let p = 0; p < change.length; p++) values[p] += change[p];
  }

  /** Given the result of an open step: negative exactly where it exercised. */
  excess(values: Float64Array): Float64Array {
    return excessOf(values, this.gain.at(this.time), this.multiplier);
  }

  /** The other factors see only the guess at λ, and a guess that lags costs an order. */
  private extrapolateMultiplier(ratio: number): void {
    const { multiplier, previousMultiplier } = this;
    const reach = Math.min(ratio, 1);
    for (let p = 0; p < multiplier.length; p++) {
      const latest = multiplier[p];
      if (latest > 0) multiplier[p] = Math.max(latest + reach * (latest - previousMultiplier[p]), 0);
      previousMultiplier[p] = latest;
    }
  }

  private finishAbove(values: Float64Array, gain: Float64Array, theta: number, multiplierWeight: number): void {
    const { change, multiplier, line, floor } = this;
    const { lower, upper } = this.operator.along[0];
    const last = line.length - 1;
    this.downward.factor(this.operator.along[0], theta);
    for (let p = 0; p < change.length; p++) {
      change[p] -= multiplierWeight * multiplier[p];
      floor[p] = gain[p] - values[p];
    }
    for (let start = 0; start < change.length; start += line.length) {
      this.solveLine(start, gain[start] > gain[start + last]);
      const run = runStart(lower, line.length, start, change.length);
      for (let j = 0, p = start; j <= last; j++, p++) {
        if (line[j] > floor[p]) {
          values[p] += line[j];
          multiplier[p] = 0;
        } else {
          const down = lower[run + j] * (line[j > 0 ? j - 1 : j] - line[j]);
          const up = upper[run + j] * (line[j < last ? j + 1 : j] - line[j]);
          values[p] = gain[p];
          multiplier[p] = Math.max(line[j] - theta * (down + up) - change[p], 0) / multiplierWeight;
        }
      }
    }
  }

  /** The larger of the answers from the two ends is exact for a region in the middle too (Le Floc'h). */
  private solveLine(start: number, paysAtLowEnd: boolean): void {
    const { change, floor, line, otherLine } = this;
    if ((paysAtLowEnd ? this.downward : this.upward[0]).solveLineAbove(change, floor, start, line)) return;
    (paysAtLowEnd ? this.upward[0] : this.downward).solveLineAbove(change, floor, start, otherLine);
    for (let j = 0; j < line.length; j++) if (otherLine[j] > line[j]) line[j] = otherLine[j];
  }
}
