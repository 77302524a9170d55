/**
 * The Greeks. Delta and gamma are the integrals' own derivatives, and theta follows from the pricing equation,
 *
 *     θ = R·(r·v − (r − q)·v′ − ½σ²·(v″ − v′))
 *
 * Vega and rho move the boundary. They are differences, in which the moved boundary is one Newton step from
 * the solved one: that step is exact to first order in the move.
 */
import type { Greeks } from '../../../job/result.ts';
import { todaysBoundary, type Boundary } from './boundary.ts';
import { european, load, NO_SHIFT, sweep, type Shift } from './kernel.ts';
import { premiumOutside, type Quote } from './quote.ts';
import type { Solved } from './solve.ts';
import { amountReceived, carryOf, logRatio, type Vanilla } from './vanilla.ts';

/** A move is this share of the distance over which the value bends. */
const MOVE = 1e-6;

export function deltaAndGamma(vanilla: Vanilla, spot: number, quote: Quote): Pick<Greeks, 'delta' | 'gamma'> {
  const { value, slope, curvature } = quote;
  const perSpot = amountReceived(vanilla, spot) / spot;
  return {
    delta: [perSpot * (vanilla.receivesAsset ? value - slope : slope)],
    gamma: [[(perSpot * curvature) / spot]],
  };
}

/**
 * The derivatives of a value by the volatility and by the rate, by forward differences. `scales` are the moves of
 * each over which the value bends.
 */
function differences(valueAfter: (shift: Shift) => number, rate: keyof Shift, scales: number[]): number[] {
  const unmoved = valueAfter(NO_SHIFT);
  return ['vol', rate].map((curve, k) => {
    const step = MOVE * scales[k];
    return (valueAfter({ ...NO_SHIFT, [curve]: step }) - unmoved) / step;
  });
}

/** The derivatives of v by the volatility and by the rate. */
function parameterRisk(vanilla: Vanilla, boundary: Boundary | undefined, x: number): [number, number] {
  const { periods, receivesAsset } = vanilla;
  const rate = receivesAsset ? 'paid' : 'received';
  const expiry = periods[periods.length - 1].end;
  const vol = Math.min(...periods.map((period) => period.vol));
  const rateScale = Math.min(vol * Math.sqrt(expiry), 1) / expiry;
  const europeanAfter = (shift: Shift): number => {
    load(vanilla, undefined, shift);
    return european(vanilla, x).value;
  };
  const [vega, rho] = differences(europeanAfter, rate, [vol, rateScale]);
  if (!boundary) return [vega, rho];

  const margin = x - todaysBoundary(boundary);
  const premiumAfter = (shift: Shift): number => {
    load(vanilla, boundary, shift);
    return sweep(vanilla, boundary.resolution, Infinity) ? premiumOutside(vanilla, boundary, x, margin).value : NaN;
  };
  // The boundary follows ln(r/q), so a move of the rate by its own size carries it a long way.
  const rateSize = Math.min(...periods.map((period) => Math.max(carryOf(period), period[rate])));
  const early = differences(premiumAfter, rate, [vol, rateScale * Math.min(rateSize * expiry, 1)]);
  return [vega + early[0], rho + early[1]];
}

/** For an option that is not exercised today. */
export function greeksOf(vanilla: Vanilla, spot: number, { quote, boundaries }: Solved): Greeks {
  const amount = amountReceived(vanilla, spot);
  const { received, paid, vol } = vanilla.periods[0];
  const { delta, gamma } = deltaAndGamma(vanilla, spot, quote);
  const [vega, rho] = parameterRisk(vanilla, boundaries.at(0), logRatio(vanilla, spot));
  return {
    delta,
    gamma,
    theta: amount * (received * quote.value - (received - paid) * quote.slope - 0.5 * vol * vol * quote.curvature),
    vega: [amount * vega],
    rho: amount * rho,
    correlationRisk: [[0]],
  };
}
