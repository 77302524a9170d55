/**
 * The pricing equation's operator over one time step, for the value in today's money:
 *
 *     A = Σₖ Aₖ + A×,    Aₖ = ½ v sₖ² ∂ₖₖ + bₖ ∂ₖ,    A× = Σₖ<ₗ v ρₖₗ sₖ sₗ ∂ₖₗ
 *
 * where sₖ is an axis's volatility in its own units, bₖ its drift and v the variance factor, all integrated over the
 * step. Differences are taken in Y, not ln Y, so they are exact for a value that is linear in Y; at the ends of an
 * axis the value is taken to be linear.
 */
import { addAcrossLines, addAlongLines, addDiagonal, type Couplings, type Diagonal } from './differences.ts';
import type { Coordinates } from './frame.ts';
import type { Grid } from './grid.ts';

/** Near zero a steep skew is unbounded; at this multiple the spot is absorbed at once anyway. */
const STEEPEST_SKEW = 1e4;
/** A correlation below this is rounding. */
const NO_CORRELATION = 1e-9;
/** On three axes, the share of the shortest wave's damping that favouring one diagonal may take away. */
const THREE_AXIS_LEAN = 0.5;
const UNIT = Float64Array.of(1);

const couplings = (size: number): Couplings => ({ lower: new Float64Array(size), upper: new Float64Array(size) });

/** The couplings of ½ s² ∂², with s the node itself on a spot axis and 1 on the variance axis. */
function secondDifference(nodes: Float64Array, isSpot: boolean): Couplings {
  const { lower, upper } = couplings(nodes.length);
  for (let j = 1; j < nodes.length - 1; j++) {
    const weight = (isSpot ? nodes[j] ** 2 : 1) / (nodes[j + 1] - nodes[j - 1]);
    lower[j] = weight / (nodes[j] - nodes[j - 1]);
    upper[j] = weight / (nodes[j + 1] - nodes[j]);
  }
  return { lower, upper };
}

/** Adds (level + slope · node) ∂ to every run: central inside, and one-sided at an end if it points inward. */
function addDrift({ lower, upper }: Couplings, nodes: Float64Array, level: number, slope: number): void {
  const last = nodes.length - 1;
  for (let run = 0; run < lower.length; run += nodes.length) {
    upper[run] += Math.max(level + slope * nodes[0], 0) / (nodes[1] - nodes[0]);
    lower[run + last] += Math.max(-level - slope * nodes[last], 0) / (nodes[last] - nodes[last - 1]);
    for (let j = 1; j < last; j++) {
      const ratio = (nodes[j + 1] - nodes[j]) / (nodes[j] - nodes[j - 1]);
      const weight = (level + slope * nodes[j]) / (nodes[j + 1] - nodes[j - 1]);
      lower[run + j] -= weight * ratio;
      upper[run + j] += weight / ratio;
    }
  }
}

export class Operator {
  readonly grid: Grid;
  readonly along: Couplings[];
  private readonly coordinates: Coordinates;
  private readonly differences: Couplings[];
  /** Each axis's diffusion without the factor v. */
  private readonly diffusions: Couplings[];
  private readonly variances: Float64Array;
  private diagonals: Diagonal[] = [];

  constructor(coordinates: Coordinates, grid: Grid) {
    const spotAxes = coordinates.model.assets.length;
    this.grid = grid;
    this.coordinates = coordinates;
    this.variances = grid.nodes.at(spotAxes) ?? UNIT;
    this.differences = grid.nodes.map((nodes, k) => secondDifference(nodes, k < spotAxes));
    this.diffusions = grid.nodes.map(({ length }) => couplings(length));
    this.along = grid.nodes.map(({ length }, k) => couplings(length * (k < spotAxes ? this.variances.length : 1)));
  }

  setStep(from: number, to: number): void {
    const { assets, variance } = this.coordinates.model;
    const covariance = this.coordinates.covariance(from, to);
    const drifts = this.coordinates.drifts(from, to);
    for (let k = 0; k < assets.length; k++) {
      this.setSpotAxis(k, Math.max(covariance[k][k], 0), from);
      if (drifts[k] !== 0) addDrift(this.along[k], this.grid.nodes[k], 0, drifts[k]);
    }
    if (variance) {
      const k = assets.length;
      const pull = variance.speed * (to - from);
      for (const side of ['lower', 'upper'] as const) {
        this.diffusions[k][side] = this.differences[k][side].map((unit) => unit * variance.volOfVol ** 2 * (to - from));
        this.along[k][side].set(this.diffusions[k][side].map((diffusion, j) => diffusion * this.variances[j]));
      }
      addDrift(this.along[k], this.variances, pull * variance.mean, -pull);
    }
    if (this.along.length > 1) this.setDiagonals(this.correlations(covariance, from, to));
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

  private setSpotAxis(k: number, stepVariance: number, time: number): void {
    const { skew } = this.coordinates.model.assets[k];
    const scale = skew ? this.coordinates.scales(time)[k] : 0;
    const nodes = this.grid.nodes[k];
    const [unit, diffusion, along] = [this.differences[k], this.diffusions[k], this.along[k]];
    for (let j = 1; j < nodes.length - 1; j++) {
      const local = skew ? stepVariance * Math.min(skew(time, scale * nodes[j]), STEEPEST_SKEW) ** 2 : stepVariance;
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

  /** Between the axes, over one step, with zeros on the diagonal. */
  private correlations(covariance: number[][], from: number, to: number): number[][] {
    const { assets, variance } = this.coordinates.model;
    const noise = Number.EPSILON * Math.max(...covariance.map((row, k) => row[k]));
    const deviations = covariance.map((row, k) => (row[k] > 100 * noise ? Math.sqrt(row[k]) : Infinity));
    const rows = covariance.map((row, k) =>
      row.map((entry, l) => (k === l ? 0 : entry / deviations[k] / deviations[l])),
    );
    if (!variance) return rows;
    const toVariance = assets.map(
      ({ vol }, k) => (variance.correlation[k] * vol.integral(from, to)) / Math.sqrt(to - from) / deviations[k],
    );
    return [...rows.map((row, k) => [...row, toVariance[k]]), [...toVariance, 0]];
  }

  /**
   * The diagonal that runs with a correlation is the more accurate, and the one that runs with a ridge never steps
   * across it. With three strongly correlated axes that choice alone is unstable, so the other gets a share.
   */
  private setDiagonals(correlations: number[][]): void {
    const { ridge } = this.coordinates.frame;
    const heaviest = Math.max(...correlations.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
    const favoured = correlations.length < 3 ? 1 : (1 + Math.min(1, THREE_AXIS_LEAN / heaviest)) / 2;
    this.diagonals = [];
    for (const [k, row] of correlations.entries()) {
      for (let l = k + 1; l < row.length; l++) {
        if (Math.abs(row[l]) < NO_CORRELATION) continue;
        const slope = ridge.includes(k) && ridge.includes(l) ? 1 : Math.sign(row[l]);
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
        return nodes[axis] === this.variances ? own.map((factor, j) => factor * this.variances[j]) : own;
      });
    const [ahead, behind] = [factors(true), factors(false)];
    return { axes: [k, l], first: strides[k], second: slope * strides[l], weight: slope * correlation, ahead, behind };
  }
}
