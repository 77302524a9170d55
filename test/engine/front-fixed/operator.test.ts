import { expect, test } from 'vitest';
import { parseJob } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { Axis, centralDifferences } from '../../../src-engine/math/stencils.ts';
import { buildBasket, pointAt } from '../../../src-engine/methods/front-fixing/basket.ts';
import { planLayout } from '../../../src-engine/methods/front-fixing/layout.ts';
import { contextFor } from '../../../src-engine/methods/front-fixing/level.ts';
import { Operator } from '../../../src-engine/methods/front-fixed/operator.ts';

const ASSETS = [
  { spot: 90, yield: 0.01, vol: 0.4, cev: { beta: 0.5, pivot: 100 } },
  {
    spot: 120,
    yield: 0.07,
    vol: 0.25,
    localVol: {
      times: [0, 1],
      spots: [20, 400],
      values: [
        [1.5, 0.7],
        [1.1, 0.9],
      ],
    },
  },
  { spot: 60, yield: 0.03, vol: 0.3 },
];
const CORRELATION = [
  [1, -0.3, 0.5],
  [-0.3, 1, 0.2],
  [0.5, 0.2, 1],
];
const TIME_TO_EXPIRY = 0.6;

/** Any smooth boundary and scale will do, and any smooth function of the transformed coordinates. */
const boundary = (tau, shares) => -0.3 * tau - tau * shares[0] ** 2 + 0.4 * shares[0] * shares.at(-1);
const transformed = (place, shares) => Math.exp(-place) * Math.sin(1 + 2 * shares[0] + place * shares.at(-1));
const slope = (f) => centralDifferences(([tau]) => f(tau), [TIME_TO_EXPIRY], [1e-4]).gradient[0];

test.each([
  [1, 'put', true],
  [2, 'put', true],
  [2, 'call', false],
  [3, 'put', true],
  [3, 'call', false],
])(
  'on %i assets, for a %s, the transformed operator is the original (local volatility: %s)',
  (size, right, isLocal) => {
    const assets = ASSETS.slice(0, size).map((asset) =>
      isLocal ? asset : { spot: asset.spot, yield: asset.yield, vol: asset.vol },
    );
    const weights = [0.5, 0.3, 0.4].slice(0, size);
    const correlation = CORRELATION.slice(0, size).map((row) => row.slice(0, size));
    const problem = buildProblem(
      parseJob({
        contract: { payoff: 'basket', right, strike: 100, weights, expiry: 1 },
        market: { rate: 0.05, assets, correlation },
      }),
    );
    const basket = buildBasket(problem);
    const context = contextFor(basket, planLayout(basket), 4);
    const { grid } = context;
    const radial = new Axis({ centre: 0, core: 0.5, step: 0.06, least: 0, most: 20 });
    const scale = (tau) => basket.side * Math.sqrt(tau);
    const byLine = (f) => Float64Array.from(grid.shares, f);
    const operator = new Operator(context, radial);
    operator.assemble(
      basket.periods[0],
      TIME_TO_EXPIRY,
      { origin: byLine((shares) => boundary(TIME_TO_EXPIRY, shares)), scale: scale(TIME_TO_EXPIRY) },
      { origin: byLine((shares) => slope((tau) => boundary(tau, shares))), scale: slope(scale) },
    );
    const applied = operator.apply(
      Float64Array.from(grid.shares.flatMap((shares) => radial.nodes.map((place) => transformed(place, shares)))),
    );

    const original = (tau, spots) => {
      const { logLevel, shares } = pointAt(basket, spots);
      return transformed((logLevel - boundary(tau, shares)) / scale(tau), shares);
    };
    const lines = [...grid.shares.keys()].filter((line) => grid.covers(grid.shares[line]));
    expect(lines.length).toBeGreaterThanOrEqual(9 ** (size - 1));
    for (const line of lines) {
      for (const node of [1, 8, 15]) {
        const shares = grid.shares[line];
        const level = 100 * Math.exp(boundary(TIME_TO_EXPIRY, shares) + scale(TIME_TO_EXPIRY) * radial.nodes[node]);
        const spots = shares.map((share, i) => (share * level) / weights[i]);
        const steps = spots.map((spot) => 2e-4 * spot);
        const { gradient, hessian } = centralDifferences((at) => original(TIME_TO_EXPIRY, at), spots, steps);
        const moves = problem.model.assets.map(
          ({ skew }, i) => spots[i] * assets[i].vol * (skew?.(1 - TIME_TO_EXPIRY, spots[i]) ?? 1),
        );
        let expected = -slope((tau) => original(tau, spots));
        for (let i = 0; i < size; i++) {
          expected += (0.05 - assets[i].yield) * spots[i] * gradient[i];
          for (let j = 0; j < size; j++) expected += (moves[i] * moves[j] * correlation[i][j] * hessian[i][j]) / 2;
        }
        expect(applied[line * radial.nodes.length + node]).toBeCloseTo(expected, 4);
      }
    }
  },
);
