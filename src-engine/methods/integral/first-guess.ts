/** A start for the iteration: Barone-Adesi and Whaley's boundary for one asset with the mix's own variance and yields. */
import { normalCdf } from '../../math/normal.ts';
import { findRoot } from '../../math/roots.ts';
import { timesCovariance } from './diffusion.ts';
import { mixGradient, PAID, RECEIVED, sideAverage } from './legs.ts';
import { ratioVariance, type Setting } from './setting.ts';

const LOWEST_LOG_BOUNDARY = -60;

interface OwnAsset {
  life: number;
  variance: number;
  paid: number;
  received: number;
}

function meanYields({ legs, diffusion }: Setting, from: number, to: number): Float64Array {
  const now = diffusion.yieldsAt(from);
  return now.map((own, j) => (legs.yields[j].knots.length > 0 ? legs.yields[j].integral(from, to) / (to - from) : own));
}

/** With the averages up to `end`, as if that were the expiry. */
function ownAsset(setting: Setting, time: number, end: number, mix: Float64Array): OwnAsset {
  const yields = meanYields(setting, time, end);
  return {
    life: end - time,
    variance: ratioVariance(setting, mix, time, end),
    paid: sideAverage(mix, yields, PAID),
    received: sideAverage(mix, yields, RECEIVED),
  };
}

function guessFor({ life, variance, paid, received }: OwnAsset): number {
  const deviation = Math.sqrt(variance * life);
  const tilt = (received - paid) / variance - 0.5;
  const discounting = (2 * (received === 0 ? 1 / life : -received / Math.expm1(-received * life))) / variance;
  const root = Math.sqrt(tilt * tilt + discounting);
  const power = tilt > 0 ? tilt + root : discounting / (root - tilt);
  const kept = (rate: number, distance: number): number =>
    Math.exp(-rate * life) * normalCdf(distance) - Math.expm1(-rate * life);
  const excess = (logBoundary: number): number => {
    const distance = (logBoundary + (received - paid) * life) / deviation + deviation / 2;
    return Math.exp(logBoundary) * (1 + 1 / power) * kept(paid, distance) - kept(received, distance - deviation);
  };
  let high = paid > received ? Math.log(received / paid) : 0;
  if (excess(high) <= 0) return high;
  for (let width = Math.min(deviation, 1 / power); high > LOWEST_LOG_BOUNDARY; width *= 2) {
    const low = high - width;
    if (excess(low) < 0) return findRoot(excess, low, excess(low), high, excess(high), 1e-6 * width);
    high = low;
  }
  return high;
}

/** ln f. With curves, exercising must beat waiting to the end of each period. */
export function firstGuess(setting: Setting, time: number, mix: Float64Array): number {
  const ends = setting.periods.map(({ end }) => end).filter((end) => end > time);
  return Math.min(...ends.map((end) => guessFor(ownAsset(setting, time, end, mix))));
}

const NUDGE = 0.05;
/** The least share of its own mix that a leg keeps in the normal. */
const LEAST_SHARE = 1e-3;

/**
 * The gradient of g = ln(P/R) − ln f by the logs, from the guess. Like the mix it sums to ±1 on each side, but it can
 * be far from it: a call on two stocks, one without a yield, is exercised on the other's price alone.
 */
export function guessNormal(setting: Setting, time: number, mix: Float64Array): Float64Array {
  const yields = meanYields(setting, time, setting.expiry);
  const own = ownAsset(setting, time, setting.expiry, mix);
  const level = guessFor(own);
  const [byVariance, byPaid, byReceived] = (['variance', 'paid', 'received'] as const).map((key) =>
    own[key] === 0 ? 0 : (guessFor({ ...own, [key]: own[key] * (1 + NUDGE) }) - level) / (NUDGE * own[key]),
  );
  const exposure = timesCovariance(setting.diffusion.between(time, setting.expiry), mix);
  const byMix = mix.map((share, j) => 2 * byVariance * exposure[j] + yields[j] * (share > 0 ? byPaid : -byReceived));
  const tilt = mixGradient(mix, byMix, new Float64Array(mix.length));
  const normal = mix.map((share, j) => share * Math.max(1 - tilt[j] / share || 0, LEAST_SHARE));
  const ones = mix.map(() => 1);
  const [paid, received] = [sideAverage(normal, ones, PAID), sideAverage(normal, ones, RECEIVED)];
  return normal.map((entry) => entry / (entry > 0 ? paid : received));
}
