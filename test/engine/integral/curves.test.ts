import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { parseJob } from '../../../src-engine/job/parse.ts';
import { planCollocation } from '../../../src-engine/methods/integral/equation/collocation.ts';
import { System } from '../../../src-engine/methods/integral/equation/system.ts';
import { buildContext } from '../../../src-engine/methods/integral/problem/context.ts';
import { resolutionsFor } from '../../../src-engine/methods/integral/problem/resolution.ts';
import { vanillaOf } from '../../../src-engine/methods/integral/single/vanilla.ts';
import { planPanels } from '../../../src-engine/methods/integral/surface/panel-plan.ts';
import { dice, everydayJob, varied } from '../random-jobs.ts';

const inYears = (days) => days.map((day) => day / 365);

/** Forward rates between the Treasury's tenors, which zigzag as a bootstrap's do. */
const TREASURY = {
  times: inYears([31, 46, 61, 92, 122, 184, 365, 731, 1096, 1826, 2557, 3653]),
  values: [0.0379, 0.0369, 0.0387, 0.0401, 0.0392, 0.0389, 0.041, 0.044, 0.0441, 0.0458, 0.0491, 0.0518],
};

function onCurve(seed, size, expiry) {
  return varied(everydayJob(seed, size, { positive: true }), ({ contract, market }) => {
    contract.expiry = expiry;
    market.rate = TREASURY;
  });
}

function withVolCurves(job, seed) {
  const draw = dice(seed);
  const times = inYears([32, 60, 123, 214, 396]);
  return varied(job, ({ market }) => {
    for (const asset of market.assets)
      asset.vol = { times, values: times.map(() => asset.vol * draw.between(0.87, 1.13)) };
  });
}

/** Each asset as `copies` that move in lockstep: the same option, for the solver of many legs. */
function split(job, copies) {
  const owners = job.market.assets.flatMap((_, i) => Array(copies).fill(i));
  return varied(job, ({ contract, market }) => {
    contract.weights = owners.map((i) => job.contract.weights[i] / copies);
    market.assets = owners.map((i) => job.market.assets[i]);
    market.correlation = owners.map((i) => owners.map((j) => job.market.correlation[i][j]));
  });
}

function panelsOf(job) {
  const context = buildContext(buildProblem(parseJob(job)));
  return planPanels(context)(resolutionsFor(context)[1]);
}

const LIVES = [0.1, 0.35, 0.55, 1.02, 1.5, 3.2];
const PAIRS = LIVES.flatMap((expiry, seed) => [
  [`the curve, over ${expiry} years`, onCurve(seed, 2, expiry)],
  [
    `the curve and term structures of volatility, over ${expiry} years`,
    withVolCurves(onCurve(seed + 10, 2, expiry), seed),
  ],
]);

/** The curve with each forward rate moved by up to this fraction of itself. */
function roughened(job, seed, fraction) {
  const draw = dice(seed);
  return varied(job, ({ market }) => {
    market.rate = { ...TREASURY, values: TREASURY.values.map((own) => own * draw.between(1 - fraction, 1 + fraction)) };
  });
}

describe('one asset', () => {
  it.each(['fast', 'standard'])('has a price whose estimate covers its error at %s', (accuracy) => {
    for (let seed = 0; seed < 120; seed++) {
      const plain = roughened(onCurve(seed, 1, LIVES[seed % LIVES.length]), seed, (seed % 5) / 20);
      const job = seed % 4 === 0 ? withVolCurves(plain, seed) : plain;
      const [own, fine] = [accuracy, 'high'].map((level) => value({ ...job, accuracy: level }));
      const error = Math.abs(own.price - fine.price);
      expect(error, `seed ${seed}`).toBeLessThanOrEqual(own.errorEstimate + fine.errorEstimate);
    }
  });

  it('has no smooth period at a knot where the rate doubles, nor just before one', () => {
    const job = varied(onCurve(1, 1, 2), ({ contract, market }) => {
      contract.right = 'put';
      market.assets[0].yield = 0;
      market.rate = { times: [0.1, 0.4, 0.5, 0.6, 2], values: [0.02, 0.021, 0.02, 0.04, 0.041] };
    });
    const { periods } = vanillaOf(buildProblem(parseJob(job)));
    expect(periods.map(({ isSmooth }) => isSmooth)).toEqual([true, false, false, true, false]);
  });
});

describe('two assets', () => {
  it.each([0, 1, 2, 3, 4, 5])("keep today's boundary on a rough curve, seed %i", (seed) => {
    const job = { ...roughened(onCurve(60 + seed, 2, 0.7 + seed / 4), seed, 0.12), outputs: ['boundary'] };
    const [own, grid] = ['integral', 'front-fixed'].map((method) => value({ ...job, method }));
    expect(Math.abs(own.boundary.level / grid.boundary.level - 1)).toBeLessThan(5e-4);
  });

  it.each(PAIRS)('agree with the grid on %s', (_, job) => {
    const [own, grid] = ['integral', 'obstacle'].map((method) => value({ ...job, method }));
    expect(own.warnings).toEqual([]);
    expect(own.errorEstimate).toBeLessThan(1.1e-3);
    expect(Math.abs(own.price - grid.price)).toBeLessThan(own.errorEstimate + grid.errorEstimate);
  });

  // That grid withholds the last pair's slope in time.
  it.each(PAIRS.slice(0, -1))('have the boundary of the front-fixed grid on %s', (_, job) => {
    const [own, grid] = ['integral', 'front-fixed'].map((method) => value({ ...job, method, outputs: ['boundary'] }));
    expect(own.warnings).toEqual([]);
    expect(Math.abs(own.boundary.level / grid.boundary.level - 1)).toBeLessThan(5e-4);
    expect(Math.abs(own.boundary.dTime / grid.boundary.dTime - 1)).toBeLessThan(0.04);
  });

  it.each(PAIRS)('have an estimate that covers the error on %s', (_, job) => {
    const [own, fine] = ['standard', 'high'].map((accuracy) => value({ ...job, method: 'integral', accuracy }));
    expect(Math.abs(own.price - fine.price)).toBeLessThan(own.errorEstimate);
  });

  it.each(LIVES)('have the slope in time of the levels a few days to either side, over %f years', (expiry) => {
    const step = 4 / 365;
    const job = { ...onCurve(20, 2, expiry), accuracy: 'high', outputs: ['boundary'] };
    const [before, after] = [-step, step].map((time) => {
      const moved = varied(job, ({ contract, market }) => {
        contract.expiry -= time;
        market.rate.times = market.rate.times.map((knot) => knot - time);
      });
      return value(moved).boundary.level;
    });
    const { dTime } = value({ ...job, accuracy: 'standard' }).boundary;
    expect(Math.abs(dTime / ((after - before) / (2 * step)) - 1)).toBeLessThan(0.04);
  });

  it('have the rho of a parallel move of the curve', () => {
    const job = onCurve(21, 2, 1.5);
    const [down, up] = [-1e-3, 1e-3].map((move) => {
      const rate = { ...TREASURY, values: TREASURY.values.map((own) => own + move) };
      return value({ ...job, market: { ...job.market, rate }, accuracy: 'high' }).price;
    });
    expect(value({ ...job, outputs: ['greeks'] }).rho / ((up - down) / 2e-3)).toBeCloseTo(1, 2);
  });
});

describe('many assets', () => {
  it.each(LIVES)('are worth what the two that they copy are, over %f years', (expiry) => {
    const job = { ...onCurve(30, 2, expiry), outputs: ['boundary'] };
    const [many, two] = [value(split(job, 4)), value({ ...job, accuracy: 'high' })];
    expect(Math.abs(many.price - two.price)).toBeLessThan(many.errorEstimate);
    expect(Math.abs(many.boundary.level / two.boundary.level - 1)).toBeLessThan(1.5e-3);
  });

  it.each([
    [5, 2],
    [20, 1],
    [50, 1.5],
  ])('stay on the integral method: %i of them, over %f years', (size, expiry) => {
    const result = value({ ...onCurve(40, size, expiry), outputs: ['greeks', 'boundary'] });
    expect(result.method).toBe('integral');
    expect(result.errorEstimate).toBeLessThan(5e-3);
    expect(result.boundary.level).toBeGreaterThan(0);
  });
});

describe('the panels', () => {
  it('are one for a Treasury curve, with one node more', () => {
    expect(panelsOf(onCurve(50, 3, 4)).map(({ enrichments }) => enrichments.length)).toEqual([1]);
  });

  it('cut the time integrals only where the carry at the boundary jumps by much', () => {
    const job = varied(onCurve(50, 3, 1), ({ contract, market }) => {
      contract.right = 'put';
      for (const asset of market.assets) asset.yield = 0;
      market.rate = { times: [0.2, 0.5, 0.7, 1], values: [0.04, 0.041, 0.052, 0.051] };
    });
    expect(panelsOf(job).map(({ cuts }) => cuts)).toEqual([[0.5]]);
  });

  it('add a fraction to the work of a level in many legs, and nothing on a flat rate', () => {
    const [curved, flat] = [TREASURY, 0.04].map((rate) => {
      const job = varied(onCurve(50, 6, 1.5), ({ market }) => (market.rate = rate));
      const context = buildContext(buildProblem(parseJob(job)));
      const resolution = resolutionsFor(context)[2];
      return new System(context, resolution, planCollocation(context, [context.today.logs])(resolution)).minorKnotWork;
    });
    expect(flat).toBe(1);
    expect(curved).toBeGreaterThan(1);
    expect(curved).toBeLessThan(2);
  });

  it('end at a knot where the rate doubles', () => {
    const job = varied(onCurve(50, 3, 1), ({ market }) => {
      market.rate = { times: [0.2, 0.5, 0.7, 1], values: [0.015, 0.016, 0.032, 0.033] };
    });
    expect(panelsOf(job).map(({ end }) => end)).toEqual([0.5, 1]);
  });
});
