/** The first guess: Barone-Adesi and Whaley's boundary for one asset with the mix's own variance and yields. */
import { normalCdf, normalDensity } from '../../../math/normal.ts';
import type { SolverContext } from '../problem/context.ts';
import { timesCovariance, varianceOf, type Factors } from '../problem/diffusion.ts';
import { mixGradient, PAID, RECEIVED, sideAverage } from '../problem/legs.ts';
import type { Interval } from '../problem/periods.ts';
import { kinksAt, type Panel } from './panels.ts';

const LOWEST_LOG_BOUNDARY = -60;
const MOST_STEPS = 100;
/** The last Newton step is shorter than this fraction of the boundary's own scale, and leaves about its square. */
const TOLERANCE = 1e-3;

/** The market, averaged from a time to the end of a period as if that were the expiry. */
interface AveragedMarket {
  life: number;
  factors: Factors;
  yields: Float64Array;
}

interface OneAsset {
  life: number;
  variance: number;
  paid: number;
  received: number;
}

function averagedMarket({ legs, diffusion }: SolverContext, from: number, to: number): AveragedMarket {
  const yields = new Float64Array(legs.count);
  const life = to - from;
  legs.yields.forEach((own, j) => (yields[j] = own.knots.length > 0 ? own.integral(from, to) / life : own.at(from)));
  return { life, factors: diffusion.between(from, to), yields };
}

function asOneAsset({ life, factors, yields }: AveragedMarket, mix: Float64Array): OneAsset {
  const variance = varianceOf(factors, mix);
  return { life, variance, paid: sideAverage(mix, yields, PAID), received: sideAverage(mix, yields, RECEIVED) };
}

/**
 * Their condition is f·(1 + 1/power)·A(paid) = A(received), with A(q) = 1 − e^(−qτ)Φ(−d). Newton's method on its
 * logarithm descends from the boundary at expiry, and bisects whenever it leaves the bracket.
 */
function guessFor({ life, variance, paid, received }: OneAsset): number {
  const deviation = Math.sqrt(variance * life);
  const drift = (received - paid) / variance - 0.5;
  const lostPaid = -Math.expm1(-paid * life);
  const lostReceived = -Math.expm1(-received * life);
  const discounting = (2 * (received === 0 ? 1 / life : received / lostReceived)) / variance;
  const root = Math.sqrt(drift * drift + discounting);
  const power = drift > 0 ? drift + root : discounting / (root - drift);
  const logPremium = Math.log1p(1 / power);
  let width = Math.min(deviation, 1 / power);
  const tolerance = TOLERANCE * width;
  let low = -Infinity;
  let high = paid > received ? Math.log(received / paid) : 0;
  let guess = high;
  for (let step = 0; step < MOST_STEPS && high > LOWEST_LOG_BOUNDARY; step++) {
    const distance = (guess + (received - paid) * life) / deviation + deviation / 2;
    const keptPaid = (1 - lostPaid) * normalCdf(distance) + lostPaid;
    const keptReceived = (1 - lostReceived) * normalCdf(distance - deviation) + lostReceived;
    const excess = keptPaid > 0 ? guess + logPremium + Math.log(keptPaid / keptReceived) : -Infinity;
    if (excess <= 0 && step === 0) return guess;
    if (excess <= 0) low = guess;
    else high = guess;
    const bend =
      ((1 - lostPaid) * normalDensity(distance)) / keptPaid -
      ((1 - lostReceived) * normalDensity(distance - deviation)) / keptReceived;
    const next = guess - excess / (1 + bend / deviation);
    if (Math.abs(next - guess) < tolerance) return next;
    if (high - low < TOLERANCE * tolerance) return guess;
    if (next < high && next > Math.max(low, high - 2 * width)) guess = next;
    else guess = low > -Infinity ? (low + high) / 2 : high - (width *= 2);
  }
  return high;
}

/** ln f at one time, by the mix. */
type Guess = (mix: Float64Array) => number;

/** With curves, exercising must beat waiting to the end of each panel. */
export function firstGuessAt(context: SolverContext, panels: readonly Interval[], time: number): Guess {
  const markets = panels.filter(({ end }) => end > time).map(({ end }) => averagedMarket(context, time, end));
  return (mix) => markets.reduce((least, market) => Math.min(least, guessFor(asOneAsset(market, mix))), Infinity);
}

/**
 * The same for Newton's method to start from. Averaged curves would give the guess kinks that the boundary does not
 * have. So in one panel with minor knots it is that of the last period's market, plus the proxy's kinks.
 */
export function startingGuessAt(context: SolverContext, panels: readonly Panel[], time: number): Guess {
  const kinks = (panels[0].known ?? panels[0].enrichments.at(0))?.kinks;
  if (panels.length > 1 || kinks?.kind !== 'proxy') return firstGuessAt(context, panels, time);
  const market = { ...averagedMarket(context, kinks.knot, context.expiry), life: context.expiry - time };
  const offset = kinksAt(kinks, time);
  return (mix) => guessFor(asOneAsset(market, mix)) + offset;
}

const BUMP = 0.05;
/** The least fraction of its own mix that a leg keeps in the normal. */
const LEAST_FRACTION = 1e-3;

/**
 * The gradient of g = ln(P/R) − ln f by the logs, from the guess. Like the mix it sums to ±1 on each side, but it can
 * be far from it: a call on two stocks, one without a yield, is exercised on the other's price alone.
 */
export function guessNormal(context: SolverContext, time: number, mix: Float64Array): Float64Array {
  const market = averagedMarket(context, time, context.expiry);
  const own = asOneAsset(market, mix);
  const level = guessFor(own);
  const slopeBy = (key: 'variance' | 'paid' | 'received'): number => {
    const bumped = { ...own };
    bumped[key] *= 1 + BUMP;
    return own[key] === 0 ? 0 : (guessFor(bumped) - level) / (BUMP * own[key]);
  };
  const [byVariance, byPaid, byReceived] = [slopeBy('variance'), slopeBy('paid'), slopeBy('received')];
  const normal = timesCovariance(market.factors, mix);
  for (let j = 0; j < mix.length; j++) {
    normal[j] = 2 * byVariance * normal[j] + market.yields[j] * (mix[j] > 0 ? byPaid : -byReceived);
  }
  mixGradient(mix, normal, normal);
  let [paid, received] = [0, 0];
  for (let j = 0; j < mix.length; j++) {
    normal[j] = mix[j] * Math.max(1 - normal[j] / mix[j] || 0, LEAST_FRACTION);
    if (normal[j] > 0) paid += normal[j];
    else received -= normal[j];
  }
  for (let j = 0; j < mix.length; j++) normal[j] /= normal[j] > 0 ? paid : received;
  return normal;
}
