import { describe, expect, it } from 'vitest';
import { finish, parseJob, prepare, runPart, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { findRoot } from '../../../src-engine/math/roots.ts';
import { regression } from '../../../src-engine/methods/regression/index.ts';
import { referenceCases, referenceJob } from '../reference.ts';

const simulate = (job) => value({ accuracy: 'fast', ...job, method: 'regression' });

function jobOf(contract, assets, market = {}) {
  return {
    contract: { payoff: 'basket', right: 'put', strike: 100, weights: assets.map(() => 1), expiry: 1, ...contract },
    market: {
      rate: 0.05,
      correlation: 0.3,
      assets: assets.map((asset) => ({ spot: 100, vol: 0.25, ...asset })),
      ...market,
    },
  };
}

function expectSamePrice(simulated, reference) {
  const allowed = 3 * (simulated.errorEstimate + reference.errorEstimate);
  expect(Math.abs(simulated.price - reference.price), `${simulated.price} against ${reference.price}`).toBeLessThan(
    allowed,
  );
}

describe('regression against the other methods', () => {
  it.each(
    Object.entries({
      'a call at 300% volatility': jobOf({ right: 'call', expiry: 5 }, [{ vol: 3, yield: 0.05 }]),
      'a local volatility surface': jobOf({}, [
        {
          localVol: {
            times: [0, 1],
            spots: [70, 100, 130],
            values: [
              [1.5, 1, 0.9],
              [1.2, 1.1, 1],
            ],
          },
        },
      ]),
      'an hour to expiry': jobOf({ expiry: 1 / 8760 }, [{}]),
      'an exchange with no strike': jobOf({ right: 'call', strike: 0, weights: [1, -1] }, [{ yield: 0.08 }, {}]),
      'one asset without volatility': jobOf({ strike: 200 }, [{}, { vol: 0 }]),
      'a put on the greater, exercised on its kink': jobOf({ payoff: 'max' }, [{}, { vol: 0.35 }]),
      'a maximum of negative amounts': jobOf({ payoff: 'max', right: 'call', strike: -100, weights: [-1, -1] }, [
        {},
        {},
      ]),
      'a minimum that a zero weight pins': jobOf({ payoff: 'min', weights: [1, 0], exercise: [0.5] }, [{}, {}]),
      'a dividend at expiry': jobOf({ right: 'call' }, [{ dividends: [{ time: 1, amount: 10 }] }]),
      'a Bermudan date on a dividend': jobOf({ right: 'call', exercise: [0.5] }, [
        { dividends: [{ time: 0.5, amount: 10 }] },
      ]),
      'weekly dividends': jobOf({}, [
        { dividends: Array.from({ length: 50 }, (_, k) => ({ time: (k + 1) / 52, amount: 0.1 })) },
      ]),
    }),
  )('prices %s', (_name, job) => {
    const [simulated, reference] = [simulate(job), value({ ...job, accuracy: 'fast' })];
    expect(reference.method).not.toBe('regression');
    expectSamePrice(simulated, reference);
    expect(simulated.errorEstimate).toBeLessThan(0.2);
  });

  const variance = { initial: 1.5, mean: 1, speed: 2, volOfVol: 1.2, correlation: [-0.6] };
  it.each(
    Object.entries({
      'a basket': referenceJob('core', 'two-mixed'),
      'a singular correlation': jobOf({ strike: 200 }, [{ vol: 0.15 }, { vol: 0.45, yield: 0.03 }], { correlation: 1 }),
      'a put on the lesser': referenceJob('contracts', 'min-put-two-mixed'),
      'local volatility and a dividend': jobOf({}, [
        { cev: { beta: 0.3, pivot: 100 }, dividends: [{ time: 0.5, amount: 4 }] },
      ]),
      'stochastic variance': jobOf({}, [{}], { variance }),
    }),
  )('has Greeks within their standard errors and bias for %s', (_name, job) => {
    const asked = { ...job, accuracy: 'fast', outputs: ['greeks'] };
    const [simulated, reference] = [simulate(asked), value(asked)];
    expect(reference.method).not.toBe('regression');
    for (const greek of ['delta', 'gamma', 'theta', 'vega', 'rho', 'correlationRisk']) {
      const [got, errors, wanted] = [simulated, simulated.greekErrors, reference].map((from) => [from[greek]].flat(2));
      const size = Math.max(...wanted.map(Math.abs));
      wanted.forEach((entry, i) => {
        expect(Math.abs(got[i] - entry), `${greek}[${i}] is ${got[i]}, wanted ${entry}`).toBeLessThanOrEqual(
          4 * errors[i] + simulated.greekBias[greek],
        );
        expect(errors[i], `the error of ${greek}[${i}]`).toBeLessThanOrEqual((greek === 'delta' ? 0.02 : 0.4) * size);
      });
    }
  });

  it.each(referenceCases('contracts', /^(min-put-two|cash-dividends-two)$/))(
    'brackets $name',
    ({ job, expect: wanted }) => {
      const { bounds, hedging, method } = value({ ...job, accuracy: 'fast', outputs: ['bounds', 'hedging'] });
      expect(method).toBe(job.contract.payoff === 'basket' ? 'projection' : 'obstacle');
      expect(bounds.lower - 2 * bounds.lowerError).toBeLessThan(wanted.price.value);
      expect(bounds.upper + 2 * bounds.upperError).toBeGreaterThan(wanted.price.value);
      expect(bounds.upper - bounds.lower).toBeLessThan(0.01 * wanted.price.value);
      const [daily, weekly] = hedging.errors;
      expect(daily.standardDeviation).toBeLessThan(0.7 * weekly.standardDeviation);
      expect(Math.abs(daily.mean)).toBeLessThan(0.05 + (4 * daily.standardDeviation) / Math.sqrt(hedging.paths));
    },
  );
});

describe('regression', () => {
  it('gives the exact intrinsic figures where exercising today is clearly optimal', () => {
    const result = simulate({ ...jobOf({ strike: 300, weights: [1, 0.5] }, [{}, {}]), outputs: ['greeks', 'bounds'] });
    expect(result).toMatchObject({ price: 150, exerciseNow: true, delta: [-1, -0.5], theta: 0, warnings: [] });
    expect(result.bounds.lower).toBe(150);
  });

  it('does not blur the jump of gamma just outside the boundary', () => {
    const job = { ...jobOf({}, [{ spot: 75.7 }]), outputs: ['greeks'] };
    const [simulated, reference] = [simulate(job), value(job)];
    expect(simulated.exerciseNow).toBe(false);
    expect(Math.abs(simulated.gamma[0][0] / reference.gamma[0][0] - 1)).toBeLessThan(0.08);
    for (const greek of ['theta', 'rho']) {
      expect(Math.abs(simulated[greek] - reference[greek]), greek).toBeLessThan(
        3 * Math.hypot(simulated.greekErrors[greek], simulated.greekBias[greek]),
      );
    }
  });

  it('values a call that is never exercised early as the European one', () => {
    const [american, european] = ['american', 'european'].map((exercise) =>
      simulate(jobOf({ payoff: 'max', right: 'call', exercise }, [{}, {}])),
    );
    expect(american.price).toBe(european.price);
  });

  it('warns when the error is above the accuracy asked for', () => {
    expect(simulate(jobOf({ payoff: 'max', expiry: 5 }, [{ vol: 0.6 }, { vol: 0.5 }])).warnings.join()).toMatch(
      /settled only to within/,
    );
  });

  it('gives the same figures when the parts run in another order on copies of the state', () => {
    const input = { ...referenceJob('contracts', 'min-put-two'), method: 'regression', accuracy: 'fast' };
    const job = parseJob(input);
    const prepared = prepare(job);
    const parts = [];
    for (let index = prepared.partCount - 1; index >= 0; index--) {
      parts[index] = structuredClone(runPart(job, structuredClone(prepared), index));
    }
    expect(finish(job, prepared, parts)).toEqual(value(input));
  });

  it('finds the American boundary within its uncertainty, and admits where it has not looked', () => {
    const job = jobOf({}, [{}]);
    const problem = buildProblem(parseJob(job));
    const { region, at } = regression.explore(
      problem,
      regression.prepare(problem, () => undefined),
    );
    for (const time of [0, 0.31, 0.8]) {
      const signedDistance = (spot) => region.signedDistance(time, [spot]);
      const edge = findRoot(signedDistance, 68, signedDistance(68), 99, signedDistance(99), 1e-6);
      const { level } = value({ ...jobOf({ expiry: 1 - time }, [{}]), outputs: ['boundary'] }).boundary;
      expect(Math.abs(edge / level - 1)).toBeLessThan(2 * region.uncertainty(time, [edge]));
      expect(region.uncertainty(time, [edge])).toBeLessThan(0.025);
    }
    expect(region.signedDistance(0, [2])).toBeNaN();
    expect(at([2])).toBeNull();
    const [near, reference] = [at([90]), value({ ...jobOf({}, [{ spot: 90 }]), outputs: ['greeks'] })];
    expectSamePrice(near, reference);
    expect(near.delta[0]).toBeCloseTo(reference.delta[0], 2);
    expect(near.gamma[0][0] / reference.gamma[0][0]).toBeCloseTo(1, 1);
  });
});
