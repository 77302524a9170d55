/** A start for the iteration: Barone-Adesi and Whaley's boundary for one asset with the mix's own variance and yields. */
import { normalCdf } from '../../math/normal.ts';
import { findRoot } from '../../math/roots.ts';
import { PAID, RECEIVED, sideAverage } from './legs.ts';
import { ratioVariance, type Setting } from './setting.ts';

const LOWEST_LOG_BOUNDARY = -60;

/** ln f */
export function firstGuess(setting: Setting, time: number, mix: Float64Array): number {
  const life = setting.expiry - time;
  const yields = setting.diffusion.yieldsAt(time);
  const [paid, received] = [sideAverage(mix, yields, PAID), sideAverage(mix, yields, RECEIVED)];
  const variance = ratioVariance(setting, mix, time, setting.expiry);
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
    if (excess(low) < 0) return findRoot(excess, low, excess(low), high, excess(high), 1e-3 * width);
    high = low;
  }
  return high;
}
