import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { parseJob } from '../../../src-engine/job/parse.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { integral } from '../../../src-engine/methods/integral/index.ts';
import { Expansion } from '../../../src-engine/methods/integral/wkb/expansion.ts';
import { gap, largest, varied } from '../random-jobs.ts';
import { referenceJob } from '../reference.ts';

/** The WKB density of the log spot, from 0, with or without c₁. */
function wkbDensity(vol, growth, logSpot, time, order) {
  const expansion = new Expansion(vol, 0, 0.02);
  const distance = expansion.coordinate(logSpot);
  const { meanDrift, c1 } = expansion.expand(0, distance, growth);
  const exponent = -(distance ** 2) / (2 * time) + distance * meanDrift + order * c1 * time;
  return Math.exp(exponent) / (Math.sqrt(2 * Math.PI * time) * vol(logSpot));
}

/** Cox's density of the log spot for dS = growth·S dt + vol·√S dW from 1: a Poisson mixture of gamma densities. */
function squareRootDensity(vol, growth, logSpot, time) {
  const scale = (2 * growth) / (vol * vol * Math.expm1(growth * time));
  const [start, end] = [scale * Math.exp(growth * time), scale * Math.exp(logSpot)];
  let sum = 0;
  for (let k = 1, logTerm = Math.log(start * end) - start - end; k < 4 * start + 200; k++) {
    sum += Math.exp(logTerm);
    logTerm += Math.log((start * end) / (k * (k + 1)));
  }
  return sum;
}

describe('the WKB density', () => {
  it('is exact for a lognormal asset', () => {
    for (const logSpot of [-0.9, 0, 0.4]) {
      const exact = Math.exp(-((logSpot - (0.04 - 0.045) * 2) ** 2) / (2 * 0.18)) / Math.sqrt(2 * Math.PI * 0.18);
      expect(wkbDensity(() => 0.3, 0.04, logSpot, 2, 1) / exact).toBeCloseTo(1, 10);
    }
  });

  it.each([0, 1])('with terms up to c%i, converges to the CEV density one order of time above that', (order) => {
    const vol = (logSpot) => 0.4 * Math.exp(-logSpot / 2);
    const [long, middle, short] = [1, 0.5, 0.25].map((time) =>
      largest(
        [-1, 0.1, 1].map((deviations) => {
          const logSpot = deviations * 0.4 * Math.sqrt(time);
          return wkbDensity(vol, 0.05, logSpot, time, order) / squareRootDensity(0.4, 0.05, logSpot, time) - 1;
        }),
      ),
    );
    expect(Math.log2(long / middle)).toBeCloseTo(order + 1, 0.3);
    expect(Math.log2(middle / short)).toBeCloseTo(order + 1, 0.3);
    expect(short).toBeLessThan(order === 0 ? 2e-2 : 2e-4);
  });
});

describe('local volatility in the integral method', () => {
  const job = referenceJob('models', 'cev-two');
  const spots = [30, 50, 70, 85, 100, 120, 150, 220];
  const surface = (level, skew) => spots.map((spot) => level * Math.exp(skew * Math.tanh(Math.log(spot / 100))));
  const smiling = varied(job, ({ contract, market }) => {
    contract.expiry = 0.25;
    for (const asset of market.assets) {
      delete asset.cev;
      asset.localVol = { times: [0, 1], spots, values: [surface(1.1, -0.5), surface(1, -0.35)] };
    }
  });

  it.each([
    { name: 'CEV', job },
    { name: 'a surface that changes in time', job: smiling },
  ])('agrees with the grid for $name', ({ job }) => {
    const [wkb, grid] = ['integral', 'obstacle'].map((method) => value({ ...job, method, outputs: ['greeks'] }));
    expect(Math.abs(wkb.price - grid.price)).toBeLessThan(wkb.errorEstimate + 3 * grid.errorEstimate);
    for (const greek of ['delta', 'gamma', 'theta', 'vega', 'rho', 'correlationRisk']) {
      expect(gap(wkb[greek], grid[greek]), greek).toBeLessThan(0.01 * largest(grid[greek]));
    }
  });

  it('gives way, and says so, when the expiry is too long for one expansion', () => {
    const long = varied(referenceJob('models', 'cev-one-steep'), ({ contract }) => (contract.expiry = 15));
    expect(() => value({ ...long, method: 'integral', outputs: [] })).toThrow(/one WKB expansion/);
    expect(integral.reservation(buildProblem(parseJob(long)))).toMatch(/too long/);
    expect(value({ ...long, outputs: [] }).method).not.toBe('integral');
  });
});
