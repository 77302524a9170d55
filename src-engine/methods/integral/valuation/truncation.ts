/** An estimate of what the WKB expansion, and its use asset by asset, leave out of the price. */
import { spotsOf } from '../../../models/model.ts';
import { Representation } from '../expectation/representation.ts';
import { ratioVariance, withTruncation, type SolverContext } from '../problem/context.ts';
import { LegPoint } from '../problem/legs.ts';
import { resolutionsFor } from '../problem/resolution.ts';
import { BEST_TRUNCATION, type Truncation } from '../wkb/transport.ts';

/** The error left after c₁, and after the correction for the drift's timing, as a fraction of their own effects. */
const NEXT_ORDER_FRACTION = 0.3;
/** The levelling of the volatility fades as the eighth power of its bound, so this one has a twenty-fifth of its effect. */
const HIGHER_DEVIATION = 3;
/** Strikes at which the effect is measured, in deviations from the option's own: an exercise boundary feels them all. */
const MONEYNESS = [-1, 0, 1];

/** In money, from European options of the same life, where the step is longest. Zero for lognormal assets. */
export function truncationError(context: SolverContext): number {
  const { transports, today, expiry, diffusion, legs } = context;
  if (!transports) return 0;
  const order = resolutionsFor(context)[0].solving;
  const variants: Truncation[] = [
    BEST_TRUNCATION,
    { ...BEST_TRUNCATION, order: 0 },
    { ...BEST_TRUNCATION, lateness: 2 },
    { ...BEST_TRUNCATION, timesDrift: false },
    { ...BEST_TRUNCATION, highestDeviation: HIGHER_DEVIATION },
  ];
  const deviation = Math.sqrt(ratioVariance(context, today.mix, 0, expiry) * expiry);
  const strike = legs.size[legs.assetCount];
  const strikes = MONEYNESS.map((deviations) =>
    Math.max(strike + deviations * deviation * context.problem.notional, strike / 2),
  );
  const [best, lower, later, untimed, higher] = variants.map((truncation) => {
    const varied = withTruncation(context, truncation);
    return strikes.map((strike) => {
      const size = legs.size.with(legs.assetCount, strike);
      const restruck = { ...varied, legs: { ...legs, size } };
      const point = new LegPoint(restruck.legs).atSpots(spotsOf(context.problem.model));
      return new Representation(restruck, null, order).atExpiry({ time: 0, point }, 'value').value;
    });
  });
  const largestGap = (other: number[]): number => Math.max(...best.map((price, k) => Math.abs(price - other[k])));
  // Decorrelating a fraction of one asset's variance changes the basket's by at most twice that fraction of its own part.
  const step = diffusion.step(0, expiry);
  const decorrelated = transports.reduce(
    (sum, transport, j) =>
      sum + Math.abs(today.mix[j]) * transport.pathFraction(step, Math.log(today.values[j] / legs.size[j])),
    0,
  );
  const copula = legs.assetCount > 1 ? 0.2 * context.problem.notional * deviation * decorrelated : 0;
  return (
    NEXT_ORDER_FRACTION * (largestGap(lower) + largestGap(untimed)) + largestGap(later) + largestGap(higher) + copula
  );
}
