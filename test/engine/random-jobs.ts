/** Seeded jobs for property tests, and small tools for varying a job. */
import { Random } from '../../src-engine/math/random.ts';

export function draws(...stream) {
  const random = new Random(...stream);
  const between = (low, high) => low + (high - low) * random.uniform();
  return {
    between,
    normal: () => random.normal(),
    chance: (probability) => random.uniform() < probability,
    pick: (choices) => choices[Math.floor(random.uniform() * choices.length)],
    scale: (low, high) => Math.exp(between(Math.log(low), Math.log(high))),
  };
}

/** From random unit vectors in `rank` dimensions, drawn toward a common factor by `pull`. */
export function randomCorrelation(draw, size, rank = size + 1, pull = 2) {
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
  const draw = draws(seed, size);
  const spread = !positive && size > 1 && draw.chance(0.35);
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
      right: draw.pick(['put', 'call']),
      strike: level + draw.between(-12, 12),
      weights,
      expiry: draw.scale(0.1, 2),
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
