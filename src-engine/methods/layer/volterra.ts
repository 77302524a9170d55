/**
 * The value as the European value E plus a single layer of density φ on a trial boundary b:
 *
 *     u(τ, ℓ, m) = E + ∫₀^τ ds ∫ dm′ p(τ, ℓ, m; s, b(s, m′), m′) φ(s, m′)
 *
 * with p the discounted transition density. The layer's slope jumps across the boundary by 2φ/v, where v is the
 * variance rate of ℓ − b. So the Robin condition ∂u/∂ℓ − u = −K is a Volterra equation of the second kind:
 *
 *     φ/v = K + (∂E/∂ℓ − E) + ∫∫ (∂p/∂ℓ − p) φ
 *
 * It is collocated at a panel's time nodes on every line.
 */
import { addScaled, dot } from '../../math/matrix.ts';
import { normalDensity } from '../../math/normal.ts';
import { covariance, discountsAt, exercisedPremium, type MarketPeriod, type Point } from '../front-fixing/basket.ts';
import { timeOn } from '../front-fixing/front.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import { MixInterpolator, timePointsOf, type LayerPanel, type TimePoint } from './quadrature.ts';
import { rayRule, Transition } from './transition.ts';

/** A linear condition on a panel's densities, listed by time node and then by line. */
export interface Condition {
  row: Float64Array;
  wanted: number;
}

export interface Collocation extends Point {
  timeToExpiry: number;
  variance: number;
  /** u = K − F */
  matching: Condition;
  robin: Condition;
}

/** The layer's value and slope by ℓ at a point, for a unit density on each line at one time point. */
function influences(
  context: SolverContext,
): (timePoint: TimePoint, point: Point) => [value: Float64Array, slope: Float64Array] {
  const { nodes, weights } = rayRule(context);
  const interpolator = new MixInterpolator(context.grid);
  const [value, slope] = [0, 1].map(() => new Float64Array(context.grid.shares.length));
  return ({ transition, boundary, weight }, { logLevel, shares }) => {
    value.fill(0);
    slope.fill(0);
    transition.raysFrom(shares, nodes).forEach(({ mix, growth }, k) => {
      interpolator.moveTo(mix);
      const distance = (interpolator.read(boundary) - logLevel - growth) / transition.deviation;
      const height = weight * weights[k] * normalDensity(distance);
      interpolator.spread(height, value);
      interpolator.spread((height * distance) / transition.deviation, slope);
    });
    return [value, slope];
  };
}

/** Both conditions at every node of `panel`, given the `earlier` panels, nearer the expiry. */
export function collocate(
  context: SolverContext,
  period: MarketPeriod,
  panel: LayerPanel,
  earlier: readonly LayerPanel[],
): Collocation[] {
  const { basket, grid } = context;
  const lines = grid.shares.length;
  const rule = rayRule(context);
  const influence = influences(context);
  return panel.rootTimes.slice(1).flatMap((rootTime, index) => {
    const timeToExpiry = timeOn(panel, rootTime);
    const boundary = panel.rows[index + 1];
    const slopes = grid.slopes(boundary);
    const discounts = discountsAt(basket, timeToExpiry);
    const toExpiry = new Transition(context, timeToExpiry, 0);
    const past = earlier.flatMap((own) => timePointsOf(context, own, timeToExpiry, [own.start, own.end]));
    const present = timePointsOf(context, panel, timeToExpiry, [panel.start, timeToExpiry]);
    return grid.shares.map((shares, line) => {
      const point = { logLevel: boundary[line], shares };
      const call = toExpiry.european(1, point.logLevel, toExpiry.raysFrom(shares, rule.nodes), rule.weights);
      let [value, slope] = exercisedPremium(basket, discounts, point, call);
      for (const timePoint of past) {
        const [byValue, bySlope] = influence(timePoint, point);
        value -= dot(byValue, timePoint.density);
        slope -= dot(bySlope, timePoint.density);
      }
      const [matching, robin] = [0, 1].map(() => new Float64Array(panel.densities.length * lines));
      for (const timePoint of present) {
        const [byValue, bySlope] = influence(timePoint, point);
        addOuterProduct(matching, timePoint.timeWeights, byValue);
        addOuterProduct(robin, timePoint.timeWeights, bySlope);
      }
      const normal = grid.normal(line, slopes);
      const variance = covariance(basket.problem.model.correlation, period.vols, normal, normal);
      addScaled(robin, -1, matching);
      robin[index * lines + line] -= 1 / variance;
      const conditions = { matching: { row: matching, wanted: value }, robin: { row: robin, wanted: slope - value } };
      return { ...point, timeToExpiry, variance, ...conditions };
    });
  });
}

function addOuterProduct(sum: Float64Array, byRootTime: readonly number[], byLine: Float64Array): void {
  for (let rootTime = 0, at = 0; rootTime < byRootTime.length; rootTime++) {
    for (let line = 0; line < byLine.length; line++) sum[at++] += byRootTime[rootTime] * byLine[line];
  }
}
