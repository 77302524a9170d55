/**
 * The WKB expansion (the paper's section 6.2) of one asset's transition density, for dS/S = ν dt + σ(ln S) dW.
 *
 * The coordinate z = ∫ d ln S / σ flattens the metric: the Riemannian distance is d = z − z₀, and z has unit volatility
 * and the drift μ = ν/σ − (σ + σ′)/2. Geodesics are straight, so the recursion's solutions are averages ⟨·⟩ along them:
 *
 *     p(z₀ → z, t) = exp(−d²/2t + c₀ + c₁t + O(t²)) / √(2πt),     c₀ = d⟨μ⟩,     c₁ = −½⟨μ² + ∂μ/∂z⟩.
 *
 * With several assets and constant correlations ρ, the same coordinates make the distance exactly dᵀρ⁻¹d.
 */
import { gaussLegendre } from '../../../math/gauss.ts';
import { Table } from './table.ts';

/** Tabulated steps on each side of the middle. Beyond them the volatility is taken as flat. */
const HALF_COUNT = 120;
const GEODESIC = gaussLegendre(4);
/** The drift's second term is a quotient by d; closer to zero than this, it is taken here. */
const LEAST_DISTANCE = 1e-5;
const SUBSTITUTIONS = 2;

export class Expansion {
  /** Set by `expand`: ⟨μ⟩ = c₀/d, its derivative by d, and c₁. */
  meanDrift = 0;
  meanDriftSlope = 0;
  c1 = 0;
  private readonly logSpots: Table;
  private readonly inverseVols: Table;
  private readonly convexities: Table;
  private readonly step: number;

  /** z is 0 at the log spot `middle`, where one tabulated step is `spacing` in the log spot. */
  constructor(vol: (logSpot: number) => number, middle: number, spacing: number) {
    const step = spacing / vol(middle);
    const logSpots = new Float64Array(2 * HALF_COUNT + 1).fill(middle);
    for (const side of [-1, 1]) {
      for (let k = 0, x = middle, h = side * step; k < HALF_COUNT; k++) {
        const first = vol(x);
        const second = vol(x + (h * first) / 2);
        const third = vol(x + (h * second) / 2);
        x += (h * (first + 2 * second + 2 * third + vol(x + h * third))) / 6;
        logSpots[HALF_COUNT + side * (k + 1)] = x;
      }
    }
    const tabulated = (values: Float64Array): Table => new Table(-HALF_COUNT * step, step, values);
    const vols = tabulated(logSpots.map(vol));
    this.step = step;
    this.logSpots = tabulated(logSpots);
    this.inverseVols = tabulated(vols.values.map((own) => 1 / own));
    this.convexities = tabulated(
      vols.values.map((own, k) => (vols.at((k - HALF_COUNT) * step), -(own + vols.slope / own) / 2)),
    );
  }

  logSpot(z: number): number {
    return this.logSpots.at(z);
  }

  coordinate(logSpot: number): number {
    const { logSpots } = this;
    const above = logSpots.values.findIndex((value) => value > logSpot);
    let z = ((above < 0 ? 2 * HALF_COUNT : above) - HALF_COUNT) * this.step;
    for (let attempt = 0; attempt < 4; attempt++) z -= (logSpots.at(z) - logSpot) / logSpots.slope;
    return z;
  }

  /** The coefficients along the geodesic from `start` over `distance`, with the growth rate ν. */
  expand(start: number, distance: number, growth: number): this {
    const { inverseVols, convexities } = this;
    const { nodes, weights } = GEODESIC;
    const end = HALF_COUNT * this.step;
    this.meanDrift = this.meanDriftSlope = this.c1 = 0;
    for (let i = 0; i < nodes.length; i++) {
      const z = start + nodes[i] * distance;
      const inside = z > end ? end : z < -end ? -end : z;
      const drift = growth * inverseVols.at(inside) + convexities.at(inside);
      const slope = inside === z ? growth * inverseVols.slope + convexities.slope : 0;
      this.meanDrift += weights[i] * drift;
      this.meanDriftSlope += weights[i] * nodes[i] * slope;
      this.c1 -= 0.5 * weights[i] * (drift * drift + slope);
    }
    return this;
  }

  /**
   * The density as a change of variable. To the expansion's order, w = d − tα − t²β is normal with variance t, where
   * α = c₀/d and β = (c₁ + α²/2 + α′)/d. Returns the distance for a given w; `order` 0 leaves out c₁.
   */
  distanceFor(start: number, normal: number, time: number, growth: number, order: 0 | 1): number {
    let distance = normal + time * this.expand(start, normal, growth).meanDrift;
    for (let attempt = 0; attempt < SUBSTITUTIONS; attempt++) {
      const at = Math.abs(distance) < LEAST_DISTANCE ? LEAST_DISTANCE : distance;
      const { meanDrift, meanDriftSlope, c1 } = this.expand(start, at, growth);
      const second = (order * (c1 + (meanDrift * meanDrift) / 2 + meanDriftSlope)) / at;
      distance = normal + time * (meanDrift + time * second);
    }
    return distance;
  }
}
