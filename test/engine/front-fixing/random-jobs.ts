/** Seeded American baskets with positive weights, and how to compare two valuations of one. */
import { value } from '../../../src-engine/index.ts';
import { dice } from '../random-jobs.ts';

const SMILE = {
  times: [0, 0.5, 2],
  spots: [50, 80, 100, 125, 200],
  values: [
    [1.7, 1.25, 1, 0.9, 1],
    [1.5, 1.2, 1, 0.92, 0.95],
    [1.3, 1.15, 1.05, 1, 1],
  ],
};

/** Two in five have their spots moved to just inside or outside the exercise region. */
export function randomBasket(seed, size, { rights = ['put', 'put', 'call'], skews = false, curves = true } = {}) {
  const { pick, between, logBetween } = dice(5, seed, size);
  const expiry = logBetween(0.02, 5);
  const times = [0.3 * expiry, 0.7 * expiry, expiry];
  const isCurved = curves && pick(false, false, true);
  const curve = (level) => (isCurved ? { times, values: times.map(() => level * between(0.75, 1.25)) } : level);
  const skew = () => pick({ cev: { beta: between(0, 0.9), pivot: 100 } }, { localVol: SMILE });
  const assets = Array.from({ length: size }, (_, i) => ({
    spot: between(80, 120),
    yield: curve(i > 0 ? pick(0, between(0, 0.1)) : between(0.002, 0.1)),
    vol: curve(between(0.1, 0.55)),
    ...(skews && skew()),
  }));
  const weights = assets.map(() => between(0.3, 1.7) / size);
  const level = assets.reduce((sum, { spot }, i) => sum + weights[i] * spot, 0);
  const strike = level * Math.exp(between(-0.3, 0.3) * Math.min(Math.sqrt(expiry), 1));
  const job = {
    contract: { payoff: 'basket', right: pick(...rights), strike, weights, expiry },
    market: { rate: curve(logBetween(0.005, 0.1)), assets, correlation: between(size > 2 ? -0.3 : -0.7, 0.95) },
    outputs: ['greeks', 'boundary'],
  };
  const offset = pick(undefined, undefined, undefined, between(-0.01, 0.01), between(-0.05, 0.05));
  if (offset === undefined) return job;
  const probe = value({ ...job, outputs: ['boundary'], accuracy: 'fast', method: 'front-fixed' });
  for (const asset of assets) asset.spot *= ((probe.boundary.level ?? level) / level) * (1 + offset);
  return job;
}

/** Each Greek's tolerance: a fraction of its largest entry, plus a floor for an option on about 100. */
const TOLERANCES = {
  delta: [2e-3, 3e-4],
  gamma: [0.02, 5e-5],
  theta: [0.02, 0.05],
  vega: [0.01, 0.05],
  rho: [0.01, 0.1],
  correlationRisk: [0.02, 0.02],
  'boundary.level': [1e-3, 0],
  'boundary.dTime': [0.05, 0.05],
  'boundary.gradient': [0.04, 0.3],
};

/** What `result` gets wrong by the light of `reference`, whose own errors may call for some `toleranceFactor`. */
export function disagreements(result, reference, toleranceFactor = 1) {
  const error = Math.abs(result.price - reference.price);
  const hidden = error > 3 * result.errorEstimate + 2 * reference.errorEstimate + 1e-9;
  const found = hidden ? [`price is off by ${error}, with an estimate of ${result.errorEstimate}`] : [];
  for (const [path, [fraction, floor]] of Object.entries(TOLERANCES)) {
    const [own, other] = [result, reference].map((root) =>
      [path.split('.').reduce((node, key) => node?.[key], root)].flat(2),
    );
    if (own[0] === null || other[0] === null) continue;
    const allowed = toleranceFactor * (fraction * Math.max(...other.map(Math.abs)) + floor);
    if (!own.every((entry, i) => Math.abs(entry - other[i]) <= allowed)) found.push(`${path} is ${own}, not ${other}`);
  }
  return found;
}
