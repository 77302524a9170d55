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
 * It is collocated at a sheet's clocks on every line.
 */
import { addScaled, dot } from '../../math/matrix.ts';
import { normalDensity } from '../../math/normal.ts';
import { covariance, discountsAt, exercisedPremium, type Period, type Point } from '../front-fixing/basket.ts';
import { timeOn } from '../front-fixing/front.ts';
import type { Setup } from '../front-fixing/solver.ts';
import { Between, slicesOf, type Sheet, type Slice } from './quadrature.ts';
import { rayRule, Transition } from './transition.ts';

/** A linear condition on a sheet's densities, listed by clock and then by line. */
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

/** The layer's value and slope by ℓ at a point, for a unit density on each line of one slice. */
function influences(setup: Setup): (slice: Slice, point: Point) => [value: Float64Array, slope: Float64Array] {
  const { nodes, weights } = rayRule(setup);
  const between = new Between(setup.grid);
  const [value, slope] = [0, 1].map(() => new Float64Array(setup.grid.shares.length));
  return ({ transition, boundary, weight }, { logLevel, shares }) => {
    value.fill(0);
    slope.fill(0);
    transition.raysFrom(shares, nodes).forEach(({ mix, growth }, k) => {
      between.moveTo(mix);
      const distance = (between.read(boundary) - logLevel - growth) / transition.deviation;
      const height = weight * weights[k] * normalDensity(distance);
      between.spread(height, value);
      between.spread((height * distance) / transition.deviation, slope);
    });
    return [value, slope];
  };
}

/** Both conditions at every node of `sheet`, given the `earlier` sheets, nearer the expiry. */
export function collocate(setup: Setup, period: Period, sheet: Sheet, earlier: readonly Sheet[]): Collocation[] {
  const { basket, grid } = setup;
  const lines = grid.shares.length;
  const rule = rayRule(setup);
  const influence = influences(setup);
  return sheet.clocks.slice(1).flatMap((clock, index) => {
    const timeToExpiry = timeOn(sheet, clock);
    const boundary = sheet.rows[index + 1];
    const slopes = grid.slopes(boundary);
    const discounts = discountsAt(basket, timeToExpiry);
    const toExpiry = new Transition(setup, timeToExpiry, 0);
    const past = earlier.flatMap((own) => slicesOf(setup, own, timeToExpiry, [own.start, own.end]));
    const present = slicesOf(setup, sheet, timeToExpiry, [sheet.start, timeToExpiry]);
    return grid.shares.map((shares, line) => {
      const point = { logLevel: boundary[line], shares };
      const call = toExpiry.european(1, point.logLevel, toExpiry.raysFrom(shares, rule.nodes), rule.weights);
      let [value, slope] = exercisedPremium(basket, discounts, point, call);
      for (const slice of past) {
        const [byValue, bySlope] = influence(slice, point);
        value -= dot(byValue, slice.density);
        slope -= dot(bySlope, slice.density);
      }
      const [matching, robin] = [0, 1].map(() => new Float64Array(sheet.densities.length * lines));
      for (const slice of present) {
        const [byValue, bySlope] = influence(slice, point);
        addOuterProduct(matching, slice.blend, byValue);
        addOuterProduct(robin, slice.blend, bySlope);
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

function addOuterProduct(sum: Float64Array, byClock: readonly number[], byLine: Float64Array): void {
  for (let clock = 0, at = 0; clock < byClock.length; clock++) {
    for (let line = 0; line < byLine.length; line++) sum[at++] += byClock[clock] * byLine[line];
  }
}
