/**
 * The pricing equation in front-fixed coordinates. With ζ = (ℓ − b(τ, m))/s(τ), the mix m, and x = (ζ, m),
 *
 *     u_τ = ½ Σ Aⱼₖ ∂ⱼ∂ₖu + Σ μⱼ ∂ⱼu − r·u.
 *
 * The paper's x₁ is e^(sζ). By the chain rule Aⱼₖ is the covariance rate of xⱼ and xₖ, and μⱼ the drift of xⱼ plus the
 * motion of the grid. With c the covariance rates of the log spots and dₖ the direction of mₖ:
 *
 *     ∇mₖ = dₖ                 μₖ = Σᵢ dₖᵢ (r − qᵢ − cᵢᵢ/2)
 *     ∇ζ  = (a − Σ bₖdₖ)/s     μ₀ = (r − a·q − aᵀca/2 − Σ bₖμₖ − ½ Σ bⱼₖAⱼₖ + b_τ + ζ·s_τ)/s
 */
import { hasLocalVolatility } from '../../models/model.ts';
import { dot } from '../../math/matrix.ts';
import type { Axis } from '../../math/stencils.ts';
import { covariance, type Basket, type MarketPeriod } from '../front-fixing/basket.ts';
import type { MixGrid } from '../front-fixing/mix-grid.ts';
import type { SolverContext } from '../front-fixing/solver.ts';

/** Where a grid lies at one time, ℓ = origin(line) + scale·ζ; or how fast those two change with τ. */
export interface Placement {
  origin: Float64Array;
  scale: number;
}

/**
 * Next to zero a local volatility may be unbounded. Its cap rises with the grid density, so that refinement shows its
 * cost.
 */
const MOST_LOCAL_DEVIATION = 20;

/** The right side without its discounting. Values are stored line after line. It is zero at both ends of a line. */
export class Operator {
  /** ζ, then the mix. */
  readonly axes: Axis[];
  readonly strides: number[];
  readonly size: number;
  /** `second[j][k]`, for k ≤ j, multiplies ∂ⱼ∂ₖu. */
  readonly second: Float64Array[][];
  readonly first: Float64Array[];
  private readonly basket: Basket;
  private readonly grid: MixGrid;
  private readonly mostVol: number;
  private readonly scratch: Float64Array[];

  constructor({ basket, grid, gridDensity }: SolverContext, radial: Axis) {
    const count = radial.nodes.length;
    this.basket = basket;
    this.grid = grid;
    this.mostVol = (MOST_LOCAL_DEVIATION * gridDensity) / Math.sqrt(basket.problem.expiry);
    this.axes = [radial, ...grid.axes];
    this.strides = [1, ...grid.strides.map((stride) => stride * count)];
    this.size = count * grid.shares.length;
    const field = (): Float64Array => new Float64Array(this.size);
    this.second = this.axes.map((_, j) => Array.from({ length: j + 1 }, field));
    this.first = this.axes.map(field);
    this.scratch = [field(), field()];
  }

  private localVols(period: MarketPeriod, time: number, logLevel: number, shares: number[], out: Float64Array): void {
    const { model, payoff } = this.basket.problem;
    const level = payoff.strike * Math.exp(logLevel);
    for (let i = 0; i < out.length; i++) {
      const { skew } = model.assets[i];
      const local = period.vols[i] * (skew ? skew(time, (level * shares[i]) / payoff.weights[i]) : 1);
      out[i] = Math.min(local || 0, this.mostVol);
    }
  }

  /** At the end of a mix axis a drift is differenced from the wrong side, so it may cross one cell in the life. */
  private driftLimits(line: number): number[] {
    return this.grid.axes.map(({ nodes }, k) => {
      const node = this.grid.nodeOf(line, k);
      return node > 0 && node < nodes.length - 1 ? Infinity : (nodes[1] - nodes[0]) / this.basket.problem.expiry;
    });
  }

  assemble(period: MarketPeriod, timeToExpiry: number, { origin, scale }: Placement, motion: Placement): void {
    const { grid, first, second } = this;
    const { model, expiry } = this.basket.problem;
    const { nodes } = this.axes[0];
    const [slopes, curvatures] = [grid.slopes(origin), grid.curvatures(origin)];
    const isLocal = hasLocalVolatility(model);
    const vols = new Float64Array(model.assets.length);
    grid.shares.forEach((shares, line) => {
      const normal = grid.normal(line, slopes).map((entry) => entry / scale);
      const gradients = [normal, ...grid.ranges.map(({ direction }) => direction)];
      const limits = this.driftLimits(line);
      const growth = period.rate - dot(shares, period.yields) + motion.origin[line];
      for (let node = 1; node < nodes.length - 1; node++) {
        const at = line * nodes.length + node;
        if (node > 1 && !isLocal) {
          this.copyFromNeighbour(at);
          first[0][at] += ((nodes[node] - nodes[node - 1]) * motion.scale) / scale;
          continue;
        }
        this.localVols(period, expiry - timeToExpiry, origin[line] + scale * nodes[node], shares, vols);
        let drift = growth + nodes[node] * motion.scale - covariance(model.correlation, vols, shares, shares) / 2;
        for (let j = 0; j < gradients.length; j++) {
          for (let k = 0; k <= j; k++) {
            second[j][k][at] = covariance(model.correlation, vols, gradients[j], gradients[k]) / (j === k ? 2 : 1);
            if (k > 0) drift -= curvatures[j - 1][k - 1][line] * second[j][k][at];
          }
          if (j === 0) continue;
          let own = 0;
          for (let i = 0; i < vols.length; i++) own -= gradients[j][i] * (period.yields[i] + vols[i] ** 2 / 2);
          first[j][at] = Math.min(Math.max(own, -limits[j - 1]), limits[j - 1]);
          drift -= slopes[j - 1][line] * first[j][at];
        }
        first[0][at] = drift / scale;
      }
    });
  }

  private copyFromNeighbour(at: number): void {
    const { first, second } = this;
    for (let j = 0; j < first.length; j++) {
      first[j][at] = first[j][at - 1];
      for (let k = 0; k <= j; k++) second[j][k][at] = second[j][k][at - 1];
    }
  }

  apply(values: Float64Array): Float64Array {
    const { axes, strides } = this;
    const [slope, curvature] = this.scratch;
    const out = new Float64Array(this.size);
    axes.forEach((axis, j) => {
      addProduct(out, this.first[j], axis.differentiate(1, values, strides[j], slope));
      addProduct(out, this.second[j][j], axis.differentiate(2, values, strides[j], curvature));
      for (let k = 0; k < j; k++) {
        addProduct(out, this.second[j][k], axes[k].differentiate(1, slope, strides[k], curvature));
      }
    });
    return out;
  }
}

function addProduct(sum: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let at = 0; at < sum.length; at++) sum[at] += first[at] * second[at];
}
