import { describe, expect, test } from 'vitest';
import { parseJob, value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { nodesOf } from '../../../src-engine/methods/obstacle/axis.ts';
import { valuationPlan } from '../../../src-engine/methods/obstacle/plan.ts';
import { levelsOf } from '../../../src-engine/methods/obstacle/refine.ts';
import { stepCount } from '../../../src-engine/methods/obstacle/schedule.ts';
import { drawTask } from '../../audit/plan.ts';
import { extrapolated } from '../../audit/references/grid.ts';
import { ownBracket } from '../../audit/references/index.ts';
import { dice, randomJob, varied } from '../random-jobs.ts';
import { blackScholes, twoAssets } from './closed-forms.ts';
import { jobOn } from './jobs.ts';

const variance = { initial: 1, mean: 1.2, speed: 2, volOfVol: 0.3, correlation: [-0.5] };
const daily = Array.from({ length: 249 }, (_, k) => (k + 1) / 250);

test.each([
  ['one asset', jobOn([{}])],
  ['daily dates', jobOn([{}, {}], { exercise: daily })],
  ['dividends an hour apart', jobOn([0.5, 0.5001].map((time) => ({ dividends: [{ time, amount: 2 }] })))],
  ['a skew', jobOn([{ cev: { beta: 0, pivot: 100 } }])],
  ['the variance factor', jobOn([{}], {}, { variance })],
  ['three rivals', jobOn([{}, {}, {}], { payoff: 'max' })],
  ...[1, 2, 3].map((size) => [`a drawn job on ${size}`, randomJob(dice(7, size), size)]),
])('%s: each level has more nodes on every axis, a longer reach, and more steps in every period', (_, job) => {
  const plan = valuationPlan(buildProblem(parseJob(job)));
  const levels = levelsOf(plan).slice(0, 12);
  expect(levels).toHaveLength(12);
  for (const [k, fine] of levels.slice(1).entries()) {
    for (const { axes, periods } of plan.segments) {
      for (const period of periods) expect(stepCount(period, fine)).toBeGreaterThan(stepCount(period, levels[k]));
      for (const axis of axes) {
        const [few, many] = [nodesOf(axis, levels[k]), nodesOf(axis, fine)];
        expect(many.length).toBeGreaterThan(few.length);
        expect(many.at(-1)).toBeGreaterThan(few.at(-1));
        expect(many[0] < few[0] || many[0] < 1e-20).toBe(true);
        expect(many.every((node, j) => j === 0 || node > many[j - 1])).toBe(true);
      }
    }
  }
});

test.each([
  ['vanilla', 91, 'fast'],
  ['vanilla-near', 437, 'standard'],
])('a few cells from the boundary, %s job %i is within three estimates', (family, index, accuracy) => {
  const { option } = drawTask(1, family, index, []);
  const { low, high } = ownBracket(option);
  const { price, errorEstimate } = value({ ...option, method: 'obstacle', accuracy });
  expect(Math.max(price - low, high - price)).toBeLessThan(3 * errorEstimate);
});

describe('three rivals', () => {
  test('at correlation 1, a min call is within three estimates of a one-factor grid', () => {
    const assets = [0.2, 0.3, 0.45].map((vol, i) => ({ vol, spot: 100 + 2 * i, yield: 0.02 }));
    const job = jobOn(assets, { payoff: 'min', right: 'call', strike: 98, expiry: 0.5 }, { correlation: 1 });
    // With equal yields, each spot is a power of the last one's.
    const last = assets[2];
    const spotAt = ({ spot, vol }, time, lastSpot) =>
      spot *
      (lastSpot / last.spot) ** (vol / last.vol) *
      Math.exp((1 - vol / last.vol) * (0.03 + (vol * last.vol) / 2) * time);
    const gainsOn = (nodes) => (time, gains) =>
      gains.set(nodes.map((node) => Math.min(...assets.map((asset) => spotAt(asset, time, node))) - 98));
    const reference = extrapolated({ asset: last, rate: 0.05, expiry: 0.5, exercise: 'american', gainsOn }, 0.1, 0.25);
    const { price, errorEstimate } = value({ ...job, accuracy: 'fast' });
    expect(errorEstimate).toBeLessThan(0.05);
    expect(Math.abs(price - reference.value)).toBeLessThan(3 * errorEstimate);
  });

  test('a max put meets its target at a correlation of 0.9, and is worth less than that on any two', () => {
    const assets = [{ spot: 97, vol: 0.25 }, { spot: 103 }, { vol: 0.35 }];
    const priced = (own) => value({ ...jobOn(own, { payoff: 'max' }, { correlation: 0.9 }), accuracy: 'fast' });
    const { price, warnings } = priced(assets);
    expect(warnings).toEqual([]);
    for (const left of assets.keys()) expect(price).toBeLessThan(priced(assets.toSpliced(left, 1)).price);
  });
});

describe('Greeks on narrow axes', () => {
  test('gamma survives a first period with almost no volatility', () => {
    const vol = { times: [0.3, 1], values: [1e-4, 0.6] };
    const job = { ...jobOn([{ vol }], { exercise: 'european' }), outputs: ['greeks'] };
    const [down, middle, up] = [99.9, 100, 100.1].map((spot) => blackScholes(job, 0, spot));
    expect(value(job).gamma[0][0] / ((down + up - 2 * middle) / 0.01)).toBeCloseTo(1, 2);
  });

  test('an exchange of assets at correlation 1 has the vega of the gap between their volatilities', () => {
    const contract = { weights: [1, -1], strike: 0, exercise: 'european' };
    const job = { ...jobOn([{}, { vol: 0.325 }], contract, { correlation: 1 }), accuracy: 'fast', outputs: ['greeks'] };
    // Margrabe's formula at the money: the spot times the normal density at half the deviation.
    const vega = (100 * Math.exp(-(0.0125 ** 2) / 2)) / Math.sqrt(2 * Math.PI);
    const own = value(job).vega;
    expect(own[0] / -vega).toBeCloseTo(1, 1);
    expect(own[1] / vega).toBeCloseTo(1, 1);
  });

  test('a worst-of put on near twins has the gamma of its closed form', () => {
    const job = jobOn([{}, {}], { payoff: 'min', exercise: 'european' }, { correlation: 0.99 });
    const [down, middle, up] = [99.8, 100, 100.2].map((spot) =>
      twoAssets(varied(job, ({ market }) => (market.assets[0].spot = spot))),
    );
    const { gamma, warnings } = value({ ...job, outputs: ['greeks'] });
    expect(warnings).toEqual([]);
    expect(Math.abs(gamma[0][0] / ((down + up - 2 * middle) / 0.04) - 1)).toBeLessThan(0.03);
  });
});
