import { randomJob } from '../random-jobs.ts';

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
