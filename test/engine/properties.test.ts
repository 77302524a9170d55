/** Seeded jobs from the whole range of what is valid, through `auto` and every general method that takes them. */
import { describe, expect, it } from 'vitest';
import { applicableMethods, buildPayoff, EngineError, intrinsic, parseJob, value } from '../../src-engine/index.ts';
import { dice, randomJob, varied } from './random-jobs.ts';

function anyJob(seed, size) {
  const roll = dice(3, seed, size);
  const job = { ...randomJob(roll, size), method: 'auto', accuracy: 'fast' };
  const { contract, market } = job;
  if (size > 3) market.correlation = Math.max(market.correlation, -1 / (size - 1));
  const dates = [0.3, 0.5, 0.9].map((share) => share * contract.expiry);
  contract.exercise = roll.pick('american', 'american', 'american', dates);
  if (size > 1 && contract.payoff === 'basket' && roll.pick(0, 0, 0, 0, 1)) contract.weights[1] = 0;
  for (const asset of market.assets) {
    const time = roll.pick(0, roll.between(0, 1), 0.99, 1) * contract.expiry;
    if (roll.between(0, size) < 0.25) asset.dividends = [{ time, amount: roll.logBetween(0.3, 20) }];
  }
  return job;
}

function valueOrRefusal(job) {
  try {
    return value(job);
  } catch (error) {
    if (error instanceof EngineError && error.code === 'not-converged') return null;
    throw error;
  }
}

const COUNTS = { 1: 60, 2: 24, 3: 5, 5: 5 };
const SEEDED = Object.entries(COUNTS).flatMap(([size, count]) =>
  Array.from({ length: count }, (_, seed) => [Number(size), seed]),
);

describe('any valid job', () => {
  it.each(SEEDED)('on %i assets, seed %i', (size, seed) => {
    const job = anyJob(seed, size);
    const shown = JSON.stringify(job);
    const result = value({ ...job, outputs: size < 3 ? ['greeks'] : [] });
    const figures = [
      result.price,
      result.errorEstimate,
      result.delta,
      result.gamma,
      result.theta,
      result.vega,
      result.rho,
    ];
    expect(
      figures.flat(2).filter((figure) => figure !== undefined && !Number.isFinite(figure)),
      shown,
    ).toEqual([]);

    const payoff = intrinsic(
      buildPayoff(job.contract),
      job.market.assets.map(({ spot }) => spot),
    );
    expect(result.price, shown).toBeGreaterThanOrEqual(job.contract.exercise === 'american' ? payoff * (1 - 1e-14) : 0);
    const european = value(varied(job, ({ contract }) => (contract.exercise = 'european')));
    expect(european.price - result.price, shown).toBeLessThanOrEqual(
      2 * (european.errorEstimate + result.errorEstimate),
    );

    const others = applicableMethods(parseJob(job)).filter(
      ({ method, objection }) =>
        !objection &&
        method !== result.method &&
        !result.methodReason.includes(`${method} did not converge`) &&
        ['integral', 'obstacle', 'regression'].includes(method),
    );
    for (const { method } of others.filter((other) => other.method !== 'regression' || seed % 3 === 0)) {
      const other = valueOrRefusal({ ...job, method });
      if (!other) continue;
      const allowed = 3 * (other.errorEstimate + result.errorEstimate);
      expect(Math.abs(other.price - result.price), `${result.method} and ${method}: ${shown}`).toBeLessThanOrEqual(
        allowed,
      );
    }
  });
});
