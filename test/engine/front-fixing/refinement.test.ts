import { expect, test } from 'vitest';
import { parseJob, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { buildBasket } from '../../../src-engine/methods/front-fixing/basket.ts';
import { GRID_DENSITIES } from '../../../src-engine/methods/front-fixing/schemes.ts';
import { planLayout } from '../../../src-engine/methods/front-fixing/layout.ts';
import { contextFor } from '../../../src-engine/methods/front-fixing/level.ts';
import { radialAxis, stepCount } from '../../../src-engine/methods/front-fixed/march.ts';
import { termCount } from '../../../src-engine/methods/layer/smoothing.ts';
import { timeNodeCount } from '../../../src-engine/methods/layer/iteration.ts';
import { rayRule } from '../../../src-engine/methods/layer/transition.ts';
import { drawTask } from '../../audit/plan.ts';
import { ownBracket } from '../../audit/references/index.ts';
import { jobOn } from '../obstacle/jobs.ts';
import { randomBasket } from './random-jobs.ts';

const extent = ({ nodes }) => [nodes.length, nodes.at(-1) - nodes[0]];

/** Everything that must grow from each level to the next. */
const SIZES = {
  'front-fixed': (context) => [
    ...context.grid.axes.flatMap(extent),
    ...['european', 'premium'].flatMap((of) => extent(radialAxis(context, of))),
    ...context.basket.periods.map((period) => stepCount(context, period)),
  ],
  layer: (context) => [
    ...context.grid.axes.flatMap((axis) => [...extent(axis), ...extent(rayRule(context))]),
    ...context.basket.periods
      .map((period) => timeNodeCount(context, period))
      .flatMap((count) => [count, termCount(count)]),
  ],
};

test.each([
  ['front-fixed', 3],
  ['layer', 2],
])('%s: each level has more nodes, a longer reach and more steps than the last', (method, mostAssets) => {
  const drawn = Array.from({ length: 9 }, (_, seed) => randomBasket(seed, 1 + (seed % mostAssets)));
  const curves = Array.from({ length: 20 }, (_, k) =>
    jobOn([{}], {}, { rate: { times: [0.8 ** (k + 1), 1], values: [0.04, 0.05] } }),
  );
  for (const job of [...drawn, ...curves]) {
    const basket = buildBasket(buildProblem(parseJob(job)));
    const [layout, levels] = [
      planLayout(basket),
      GRID_DENSITIES.slice(0, job.market.assets.length > 1 ? 5 : undefined),
    ];
    const sizes = levels.map((gridDensity) => SIZES[method](contextFor(basket, layout, gridDensity)));
    const unchanged = sizes.slice(1).flatMap((own, k) => own.filter((size, j) => !(size > sizes[k][j])));
    expect(unchanged, JSON.stringify(job)).toEqual([]);
  }
});

test.each([
  ['coarse prices below zero', 'european-few', 9, 'fast'],
  ['a call whose spot can reach zero', 'vanilla-cev', 117, 'standard'],
])('%s: the error is within three estimates', (_, family, index, accuracy) => {
  const { option } = drawTask(1, family, index, []);
  const { low, high } = ownBracket(option, 0.25);
  const { price, errorEstimate } = value({ ...option, method: 'front-fixed', accuracy });
  expect(Math.max(price - low, high - price)).toBeLessThan(3 * errorEstimate);
});

test('it refuses a put whose boundary sinks further on every grid', () => {
  const { option } = drawTask(1, 'vanilla-cev', 178, []);
  expect(() => value({ ...option, method: 'front-fixed', accuracy: 'fast' })).toThrow('would not settle');
});

test.each([
  ['vanilla', 12],
  ['vanilla', 260],
  ['vanilla', 473],
  ['american-two', 28],
])("layer's slope in time is that of the integral method on %s job %i", (family, index) => {
  const { contract, market } = drawTask(5, family, index, []).option;
  const job = { contract: { ...contract, right: 'put', exercise: 'american' }, market, outputs: ['boundary'] };
  const [own, reference] = ['layer', 'integral'].map((method) => value({ ...job, method }).boundary.dTime);
  expect(Math.abs(own / reference - 1)).toBeLessThan(0.03);
});
