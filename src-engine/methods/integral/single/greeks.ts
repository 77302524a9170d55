/**
 * The Greeks. Delta and gamma are the integrals' own derivatives, and theta follows from the pricing equation,
 *
 *     θ = R·(r·v − (r − q)·v′ − ½σ²·(v″ − v′))
 *
 * The European value's vega and rho are exact. The premium's are forward differences, in which the moved boundary is
 * one Newton step from the solved one: that step is exact to first order in the move.
 */
import type { Greeks } from '../../../job/result.ts';
import { todaysBoundary, type Boundary } from './boundary.ts';
import { european, iterate, load, NO_SHIFT, type Shift } from './kernel.ts';
import { premiumOutside, type Solved, type Valuation } from './solve.ts';
import { amountReceived, carryOf, logRatio, type Vanilla } from './vanilla.ts';

/** A move is this fraction of the distance over which the value bends. */
const MOVE = 1e-6;
/** Rounding grows as the deviation shrinks. It balances the difference's own error at a move of this over the deviation. */
const LEAST_MOVE = 2e-8;

export function deltaAndGamma(vanilla: Vanilla, spot: number, valuation: Valuation): Pick<Greeks, 'delta' | 'gamma'> {
  const { value, slope, curvature } = valuation;
  const perSpot = amountReceived(vanilla, spot) / spot;
  return {
    delta: [perSpot * (vanilla.receivesAsset ? value - slope : slope)],
    gamma: [[(perSpot * curvature) / spot]],
  };
}

/** The derivatives of a part of v by the volatility and by the rate. */
interface Risk {
  vega: number;
  rho: number;
}

function europeanRisk(vanilla: Vanilla, x: number): Risk {
  const { periods, expiry, receivesAsset } = vanilla;
  load(vanilla);
  const { value, slope, curvature } = european(vanilla, x);
  return {
    vega: curvature * periods.reduce((sum, { start, end, vol }) => sum + vol * (end - start), 0),
    rho: expiry * (receivesAsset ? -slope : slope - value),
  };
}

function premiumRisk(vanilla: Vanilla, boundary: Boundary, x: number): Risk {
  const { periods, expiry, receivesAsset } = vanilla;
  const signedDistance = x - todaysBoundary(boundary);
  const premiumAfter = (shift: Shift): number => {
    load(vanilla, boundary, shift);
    return iterate(vanilla, boundary.resolution, Infinity)
      ? premiumOutside(vanilla, boundary, x, signedDistance).value
      : NaN;
  };
  const unmoved = premiumAfter(NO_SHIFT);
  const difference = (curve: keyof Shift, step: number): number =>
    (premiumAfter({ ...NO_SHIFT, [curve]: step }) - unmoved) / step;

  const rate = receivesAsset ? 'paid' : 'received';
  const vol = Math.min(...periods.map((period) => period.vol));
  const deviation = Math.min(vol * Math.sqrt(expiry), 1);
  const fraction = Math.max(MOVE, LEAST_MOVE / deviation);
  // The rate moves the forward by itself times the expiry, and the boundary's limit ln(r/q) by its relative change.
  const rateSize = Math.min(1 / expiry, ...periods.map((period) => Math.max(carryOf(period), period[rate])));
  return { vega: difference('vol', fraction * vol), rho: difference(rate, fraction * deviation * rateSize) };
}

/** For an option that is not exercised today. */
export function greeksOf(vanilla: Vanilla, spot: number, { valuation, boundaries }: Solved): Greeks {
  const amount = amountReceived(vanilla, spot);
  const { received, paid, vol } = vanilla.periods[0];
  const { delta, gamma } = deltaAndGamma(vanilla, spot, valuation);
  const x = logRatio(vanilla, spot);
  const held = europeanRisk(vanilla, x);
  const early = boundaries.length > 0 ? premiumRisk(vanilla, boundaries[0], x) : { vega: 0, rho: 0 };
  return {
    delta,
    gamma,
    theta:
      amount *
      (received * valuation.value - (received - paid) * valuation.slope - 0.5 * vol * vol * valuation.curvature),
    vega: [amount * (held.vega + early.vega)],
    rho: amount * (held.rho + early.rho),
    correlationRisk: [[0]],
  };
}
