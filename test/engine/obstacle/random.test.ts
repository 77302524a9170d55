import { expect, test } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import * as closedForms from './closed-forms.ts';
import { dice, randomJob } from '../random-jobs.ts';
import { KINDS } from './random-jobs.ts';

/** What the references' own quadrature may be off by. */
const REFERENCE_ERROR = 1e-6;

test.each([
  ['blackScholes', 150],
  ['oneDividend', 100],
  ['cev', 60],
  ['twoAssets', 40],
  ['heston', 15],
])('%s: the estimate hides no error in %i random jobs', (kind, count) => {
  for (let seed = 0; seed < count; seed++) {
    const job = KINDS[kind](dice(1, seed));
    const { price, errorEstimate } = value(job);
    const error = Math.abs(price - closedForms[kind](job));
    expect(error, JSON.stringify(job)).toBeLessThanOrEqual(3 * errorEstimate + REFERENCE_ERROR);
  }
});

test.each([
  [1, 60],
  [2, 15],
])('on %i assets, more chances to exercise are never worth less', (size, count) => {
  for (let seed = 0; seed < count; seed++) {
    const job = { ...randomJob(dice(2, seed), size), accuracy: 'fast' };
    const dates = [0.25, 0.5, 0.75].map((fraction) => fraction * job.contract.expiry);
    const results = ['european', dates, 'american'].map((exercise) =>
      value({ ...job, contract: { ...job.contract, exercise } }),
    );
    for (const k of [1, 2]) {
      const slack = results[k].errorEstimate + results[k - 1].errorEstimate;
      expect(results[k].price + slack, JSON.stringify(job)).toBeGreaterThanOrEqual(results[k - 1].price);
    }
  }
});
