import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { symmetricEigen } from '../../../src-engine/math/matrix.ts';
import { everydayJob, gap, largest, varied, withSpots } from '../random-jobs.ts';

const SEEDED = [1, 1, 1, 2, 2, 2, 2, 2, 3, 3].map((size, seed) => ({ size, seed }));
const run = (job, outputs = []) => value({ ...job, method: 'integral', outputs });
const spotsOf = (job) => job.market.assets.map(({ spot }) => spot);
const levelOf = (job) => job.contract.weights.reduce((sum, weight, i) => sum + weight * job.market.assets[i].spot, 0);

function expectSamePrice(first, second) {
  expect(Math.abs(first.price - second.price)).toBeLessThanOrEqual(first.errorEstimate + second.errorEstimate);
}

describe.each(SEEDED)('$size assets, seed $seed', ({ size, seed }) => {
  const job = everydayJob(seed, size);
  const result = run(job, ['greeks']);
  const { contract, market } = job;

  it('is worth at least the European option and the payoff', () => {
    const european = run(varied(job, (copy) => (copy.contract.exercise = 'european')));
    expect(result.price).toBeGreaterThanOrEqual(european.price - european.errorEstimate - result.errorEstimate);
    expect(result.price).toBeGreaterThanOrEqual(
      (contract.right === 'call' ? 1 : -1) * (levelOf(job) - contract.strike),
    );
  });

  it('is convex in the spots', () => {
    const { values } = symmetricEigen(result.gamma);
    expect(values.at(-1)).toBeGreaterThanOrEqual(-1e-4 * values[0]);
  });

  it('is homogeneous in the spots and the strike', () => {
    const scaled = run(
      varied(
        withSpots(
          job,
          spotsOf(job).map((spot) => 7 * spot),
        ),
        (copy) => (copy.contract.strike *= 7),
      ),
      ['greeks'],
    );
    expect(scaled.price / 7).toBeCloseTo(result.price, 8);
    expect(gap(scaled.delta, result.delta)).toBeLessThan(1e-8);
  });

  it('does not depend on the order of the assets', () => {
    const reversed = varied(job, (copy) => {
      for (const list of [
        copy.contract.weights,
        copy.market.assets,
        copy.market.correlation,
        ...copy.market.correlation,
      ])
        list.reverse();
    });
    const other = run(reversed, ['greeks']);
    expectSamePrice(other, result);
    expect(gap(other.vega.toReversed(), result.vega)).toBeLessThanOrEqual(2e-3 * largest(result.vega));
  });

  it('does not change when an asset is split in two', () => {
    const split = varied(job, (copy) => {
      copy.contract.weights.push(0.3 * contract.weights[0]);
      copy.contract.weights[0] *= 0.7;
      copy.market.assets.push(market.assets[0]);
      copy.market.correlation = [...market.correlation, market.correlation[0]].map((row) => [...row, row[0]]);
    });
    const other = run(split, ['greeks']);
    expectSamePrice(other, result);
    expect(Math.abs(other.delta[0] + other.delta[size] - result.delta[0])).toBeLessThan(1e-3 * largest(result.delta));
  });

  it('keeps its price with the first asset as the money, which for one asset is put-call symmetry', () => {
    const [numeraire, ...others] = market.assets;
    const covariance = (i, j) => market.correlation[i][j] * market.assets[i].vol * market.assets[j].vol;
    // The strike takes the first asset's place, as a riskless asset that yields the old rate.
    const own = (i, j) => (i > 0 && j > 0 ? covariance(i, j) : 0);
    const against = (i) => (i > 0 ? covariance(i, 0) : 0);
    const relative = (i, j) => own(i, j) - against(i) - against(j) + covariance(0, 0);
    const vols = market.assets.map((_, i) => Math.sqrt(relative(i, i)));
    const swapped = {
      contract: {
        ...contract,
        strike: -contract.weights[0] * numeraire.spot,
        weights: [-contract.strike, ...contract.weights.slice(1)],
      },
      market: {
        rate: numeraire.yield,
        assets: [{ spot: 1, yield: market.rate }, ...others].map((asset, i) => ({ ...asset, vol: vols[i] })),
        correlation: vols.map((first, i) => vols.map((second, j) => (i === j ? 1 : relative(i, j) / (first * second)))),
      },
    };
    expectSamePrice(run(swapped), result);
  });
});

describe.each(SEEDED)('at the boundary of $size assets, seed $seed', ({ size, seed }) => {
  const job = everydayJob(seed, size, { positive: true });
  const { contract, market } = job;
  const sign = contract.right === 'call' ? 1 : -1;
  const { level } = run(job, ['boundary']).boundary;
  const spotsAt = (outside) => spotsOf(job).map((spot) => ((spot * level) / levelOf(job)) * (1 - sign * outside));
  const spots = spotsAt(1e-5);
  const result = run(withSpots(job, spots), ['greeks', 'boundary']);

  it('exercises on one side only', () => {
    expect(result.exerciseNow).toBe(false);
    expect(run(withSpots(job, spotsAt(-1e-5)), ['boundary']).exerciseNow).toBe(true);
  });

  it('meets the payoff with a smooth fit', () => {
    expect(result.price - sign * (level * (1 - sign * 1e-5) - contract.strike)).toBeLessThan(1e-5 * contract.strike);
    expect(
      gap(
        result.delta,
        contract.weights.map((weight) => sign * weight),
      ),
    ).toBeLessThan(5e-4);
  });

  it('has the gamma that pays for the carry given up', () => {
    const cash = spots.map((spot, i) => spot * market.assets[i].vol);
    const earned = result.gamma.flatMap((row, i) =>
      row.map((entry, j) => (entry * cash[i] * cash[j] * market.correlation[i][j]) / 2),
    );
    const dividends = spots.reduce((sum, spot, i) => sum + contract.weights[i] * spot * market.assets[i].yield, 0);
    const carry = sign * (dividends - market.rate * contract.strike);
    expect(earned.reduce((sum, part) => sum + part) / carry).toBeCloseTo(1, 2);
  });
});
