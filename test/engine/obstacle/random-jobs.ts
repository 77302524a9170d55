/** Seeded jobs, half of them everyday and half from the far corners of what is valid. */
import { Random } from '../../../src-engine/math/random.ts';
import { buildPayoff } from '../../../src-engine/payoffs/payoff.ts';

const HOUR = 1 / 365 / 24;

export function dice(...stream) {
  const random = new Random(...stream);
  return {
    pick: (...choices) => choices[Math.floor(random.uniform() * choices.length)],
    between: (low, high) => low + (high - low) * random.uniform(),
    logBetween: (low, high) => low * (high / low) ** random.uniform(),
  };
}

/** A European job on lognormal assets, for a test to add to. */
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

/** Each kind of job that has a price to compare with, made from dice. */
export const KINDS = {
  blackScholes: (roll) => randomJob(roll, 1),
  twoAssets: (roll) => randomJob(roll, 2),
  oneDividend(roll) {
    const job = randomJob(roll, 1);
    const { expiry } = job.contract;
    const [asset] = job.market.assets;
    const time = roll.pick(roll.between(0, expiry), expiry, Math.max(expiry - 1 / 365, expiry / 2), expiry / 300);
    asset.dividends = [{ time, amount: roll.pick(roll.between(0.3, 4), roll.logBetween(5, 300)) }];
    if (roll.pick(false, true)) return job;
    asset.yield = 0;
    job.market.rate = roll.between(0, 0.1);
    return { ...job, contract: { ...job.contract, right: 'call', exercise: 'american' } };
  },
  cev(roll) {
    const job = randomJob(roll, 1);
    Object.assign(job.market.assets[0], { cev: { beta: roll.pick(0, 0.5), pivot: 100 }, vol: roll.logBetween(0.1, 2) });
    job.contract.expiry = Math.max(job.contract.expiry, 0.02);
    return job;
  },
  heston(roll) {
    const job = randomJob(roll, 1);
    job.market.assets[0].vol = roll.pick(1, roll.between(0.5, 1.5));
    job.contract.expiry = Math.max(job.contract.expiry, 0.02);
    job.market.variance = {
      initial: roll.logBetween(0.005, 0.5),
      mean: roll.logBetween(0.01, 0.3),
      speed: roll.logBetween(0.2, 20),
      volOfVol: roll.pick(roll.logBetween(0.005, 0.2), roll.between(0.2, 1.5)),
      correlation: [roll.between(-0.95, 0.5)],
    };
    return job;
  },
};
