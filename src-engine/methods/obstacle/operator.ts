/**
 * The pricing equation's operator over one time step, for the value in today's money:
 *
 *     A = Σₖ Aₖ + A×,    Aₖ = ½ v sₖ² ∂ₖₖ + bₖ ∂ₖ,    A× = Σₖ<ₗ v ρₖₗ sₖ sₗ ∂ₖₗ
 *
 * where sₖ is an axis's volatility in its own units, bₖ its drift and v the variance factor, all integrated over the
 * step. Differences are taken in Y, not ln Y, so they are exact for a value that is linear in Y; at the ends of an
 * axis the value is taken to be linear.
 */
import type { VarianceFactor } from '../../models/model.ts';
import { coupling, type Coordinates } from './coordinates.ts';
import { addDrift, couplings, keepPositive, secondDifference, type Couplings } from './couplings.ts';
import { addAcrossLines, addAlongLines, addDiagonal, type Diagonal } from './differences.ts';
import type { Grid } from './grid.ts';
import { skewOf } from './reach.ts';
import { reversionLevel, typicalVariance, varianceOffset } from './variance.ts';

/** A correlation below this is rounding. */
const NO_CORRELATION = 1e-9;
/** On three axes, the fraction of the shortest wave's damping that favouring one diagonal may take away. */
const THREE_AXIS_BIAS = { usual: 0.5, ridge: 1 };
const UNIT = Float64Array.of(1);

export class Operator {
  readonly grid: Grid;
  readonly along: Couplings[];
  /** The step's largest variance of a ln Yₖ, times the square of the correlation between the axes. */
  coupledVariance = 0;
  private readonly coordinates: Coordinates;
  private readonly differences: Couplings[];
  /** Each axis's diffusion without the factor v. */
  private readonly diffusions: Couplings[];
  /** The variance factor at each node of its axis. */
  private variances: Float64Array = UNIT;
  private diagonals: Diagonal[] = [];

  constructor(coordinates: Coordinates, grid: Grid) {
    const spotAxes = coordinates.model.assets.length;
    this.grid = grid;
    this.coordinates = coordinates;
    const runs = grid.nodes.at(spotAxes)?.length ?? 1;
    this.differences = grid.nodes.map((nodes, k) => secondDifference(nodes, k < spotAxes));
    this.diffusions = grid.nodes.map(({ length }) => couplings(length));
    this.along = grid.nodes.map(({ length }, k) => couplings(length * (k < spotAxes ? runs : 1)));
  }

  setStep(from: number, to: number): void {
    const { assets, variance } = this.coordinates.model;
    const covariance = this.coordinates.covariance(from, to);
    const drifts = this.coordinates.drifts(from, to);
    if (variance) this.setVarianceAxis(variance, from, to);
    for (let k = 0; k < assets.length; k++) {
      this.setSpotAxis(k, Math.max(covariance[k][k], 0), from);
      if (drifts[k] !== 0) addDrift(this.along[k], this.grid.nodes[k], 0, drifts[k]);
    }
    const correlations = this.coordinates.correlations(from, to);
    this.setDiagonals(correlations);
    const largest = Math.max(...covariance.map((row, k) => row[k])) * typicalVariance(this.coordinates.model, to);
    this.coupledVariance = largest * Math.min(coupling(correlations), 1) ** 2;
  }

  /** Adds weight · A u to `sum`. */
  addTo(sum: Float64Array, u: Float64Array, weight: number): void {
    addAlongLines(sum, u, this.along[0], this.grid.nodes[0].length, weight);
    for (let k = 1; k < this.along.length; k++) addAcrossLines(sum, u, this.along[k], this.grid, k, weight);
    for (const diagonal of this.diagonals) addDiagonal(sum, u, diagonal, weight);
  }

  mixesThreeAxes(): boolean {
    return this.along.length === 3 && this.diagonals.length > 0;
  }

  private setVarianceAxis(variance: VarianceFactor, from: number, to: number): void {
    const k = this.along.length - 1;
    const nodes = this.grid.nodes[k];
    const { movingVariance } = this.coordinates.frame;
    const offset = varianceOffset(variance, movingVariance, from);
    const pull = variance.speed * (to - from);
    this.variances = nodes.map((node) => Math.max(node + offset, 0));
    for (const side of ['lower', 'upper'] as const) {
      this.diffusions[k][side] = this.differences[k][side].map((unit) => unit * variance.volOfVol ** 2 * (to - from));
      this.along[k][side].set(this.diffusions[k][side].map((diffusion, j) => diffusion * this.variances[j]));
    }
    addDrift(this.along[k], nodes, pull * reversionLevel(variance, movingVariance), -pull);
    keepPositive(this.along[k], nodes);
  }

  private setSpotAxis(k: number, stepVariance: number, time: number): void {
    const asset = this.coordinates.model.assets[k];
    const scale = asset.skew ? this.coordinates.scales(time)[k] : 0;
    const nodes = this.grid.nodes[k];
    const [unit, diffusion, along] = [this.differences[k], this.diffusions[k], this.along[k]];
    for (let j = 1; j < nodes.length - 1; j++) {
      const local = stepVariance * skewOf(asset, time, scale * nodes[j]) ** 2;
      diffusion.lower[j] = local * unit.lower[j];
      diffusion.upper[j] = local * unit.upper[j];
    }
    for (let run = 0, at = 0; run < this.variances.length; run++) {
      const variance = this.variances[run];
      for (let j = 0; j < nodes.length; j++, at++) {
        along.lower[at] = variance * diffusion.lower[j];
        along.upper[at] = variance * diffusion.upper[j];
      }
    }
  }

  /**
   * The diagonal that runs with a correlation is the more accurate, and the one that runs with a ridge never steps
   * across it. With three strongly correlated axes that choice alone is unstable, so the other gets some weight.
   */
  private setDiagonals(correlations: number[][]): void {
    const { ridge } = this.coordinates.frame;
    const tied = coupling(correlations);
    this.diagonals = [];
    for (const [k, row] of correlations.entries()) {
      for (let l = k + 1; l < row.length; l++) {
        if (Math.abs(row[l]) < NO_CORRELATION) continue;
        const onRidge = ridge.includes(k) && ridge.includes(l);
        const slope = onRidge ? 1 : Math.sign(row[l]);
        const isSafe = correlations.length < 3 || slope * row[l] < 0;
        const favoured = isSafe ? 1 : (1 + Math.min(1, THREE_AXIS_BIAS[onRidge ? 'ridge' : 'usual'] / tied)) / 2;
        this.diagonals.push(this.diagonal(k, l, slope, row[l] * favoured));
        if (favoured < 1) this.diagonals.push(this.diagonal(k, l, -slope, row[l] * (1 - favoured)));
      }
    }
  }

  private diagonal(k: number, l: number, slope: number, correlation: number): Diagonal {
    const { nodes, strides } = this.grid;
    const factors = (forward: boolean): Float64Array[] =>
      [0, 1, 2].map((axis) => {
        if (axis >= nodes.length) return UNIT;
        const side = this.diffusions[axis][forward === (axis === k || slope > 0) ? 'upper' : 'lower'];
        const own = side.map(axis === k || axis === l ? Math.sqrt : () => 1);
        return axis === this.coordinates.model.assets.length ? own.map((factor, j) => factor * this.variances[j]) : own;
      });
    const [ahead, behind] = [factors(true), factors(false)];
    return { axes: [k, l], first: strides[k], second: slope * strides[l], weight: slope * correlation, ahead, behind };
  }
}
