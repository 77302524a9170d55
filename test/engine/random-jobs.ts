/** Seeded jobs for property tests, and small tools for varying a job. */
import { Random } from '../../src-engine/math/random.ts';
import { buildPayoff } from '../../src-engine/payoffs/payoff.ts';

const HOUR = 1 / 365 / 24;

export function dice(...stream) {
  const random = new Random(...stream);
  return {
    normal: () => random.normal(),
    pick: (...choices) => choices[Math.floor(random.uniform() * choices.length)],
    between: (low, high) => low + (high - low) * random.uniform(),
    logBetween: (low, high) => low * (high / low) ** random.uniform(),
  };
}

/** A European job on lognormal assets, for a test to add to: everyday or from the far corners, at even odds. */
export function randomJob({ pick, between, logBetween }, size) {
  const wild = pick(false, true);
  const expiry = wild ? logBetween(HOUR, 30) : logBetween(0.05, 3);
  const curve = (draw) =>
    pick(0, 0, 0, 1) ? { times: [0.3 * expiry, 0.6 * expiry, expiry], values: [draw(), draw(), draw()] } : draw();
  const rate = () => (wild ? pick(0, between(-0.05, 0.1), between(0, 0.25)) : between(0, 0.07));
  const vol = () => (wild ? pick(logBetween(1e-4, 0.1), between(0.1, 0.6), logBetween(0.5, 3)) : between(0.1, 0.6));
  const assets = Array.from({ length: size }, (_, i) => ({
    spot: wild ? logBetween(50, 200) : between(85, 115),
    yield: curve(rate),
    vol: curve(() => (wild && i > 0 ? pick(0, vol(), vol(), vol()) : vol())),
  }));
  const payoff = size === 1 ? 'basket' : pick('basket', 'basket', 'min', 'max');
  const weights = assets.map((_, i) =>
    payoff === 'basket' ? ((i > 0 ? pick(1, 1, -1) : 1) * between(0.5, 1.5)) / size : 1,
  );
  const level = buildPayoff({ payoff, weights }).level(assets.map(({ spot }) => spot));
  const strike = level * (wild ? pick(0, 1, between(0.5, 1.5), between(0.95, 1.05)) : between(0.85, 1.15));
  const least = size > 2 ? -0.5 : -1;
  const correlation = wild ? pick(1, least, 0.999, between(least, 1)) : between(0.7 * least, 0.9);
  return {
    contract: { payoff, right: pick('put', 'call'), strike, weights, expiry, exercise: 'european' },
    market: { rate: curve(rate), assets, correlation },
    method: 'obstacle',
  };
}

/** From random unit vectors in `rank` dimensions, drawn toward a common factor by `pull`. */
function randomCorrelation(draw, size, rank = size + 1, pull = 2) {
  const vectors = Array.from({ length: size }, () => {
    const vector = Array.from({ length: rank }, (_, k) => draw.normal() + (k === 0 ? pull : 0));
    return vector.map((entry) => entry / Math.hypot(...vector));
  });
  const product = (a, b) =>
    Math.min(
      Math.max(
        a.reduce((sum, entry, k) => sum + entry * b[k], 0),
        -1,
      ),
      1,
    );
  return vectors.map((a, i) => vectors.map((b, j) => (i === j ? 1 : product(a, b))));
}

/** An everyday American option on a basket or, unless `positive`, sometimes on a spread. */
export function everydayJob(seed, size, { positive = false } = {}) {
  const draw = dice(seed, size);
  const spread = !positive && size > 1 && draw.between(0, 1) < 0.35;
  const weights = Array.from({ length: size }, (_, i) => (draw.between(0.4, 1.6) / size) * (spread && i % 2 ? -1 : 1));
  const assets = weights.map(() => ({
    spot: draw.between(60, 140),
    yield: draw.between(0.005, 0.06),
    vol: draw.between(0.15, 0.5),
  }));
  const level = weights.reduce((sum, weight, i) => sum + weight * assets[i].spot, 0);
  return {
    contract: {
      payoff: 'basket',
      right: draw.pick('put', 'call'),
      strike: level + draw.between(-12, 12),
      weights,
      expiry: draw.logBetween(0.1, 2),
    },
    market: { rate: draw.between(0.02, 0.08), assets, correlation: randomCorrelation(draw, size, size + 1, 3) },
  };
}

/** A copy of the job after `change` has edited it. */
export function varied(job, change) {
  const copy = structuredClone(job);
  change(copy);
  return copy;
}

export const withSpots = (job, spots) =>
  varied(job, ({ market }) => spots.forEach((spot, i) => (market.assets[i].spot = spot)));

export const largest = (figure) => Math.max(...[figure].flat(2).map(Math.abs));

/** The largest difference between two figures of the same shape. */
export function gap(first, second) {
  const other = [second].flat(2);
  return largest([first].flat(2).map((entry, i) => entry - other[i]));
}
