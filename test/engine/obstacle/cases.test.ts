import { describe, expect, test } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { checkCase, referenceCases, referenceJob } from '../reference.ts';

const fitsGrid = ({ job, refuse }) => !refuse && job.market.assets.length <= 3;

describe.each(['contracts', 'edges', 'models'])('%s', (file) => {
  test.each(referenceCases(file).filter(fitsGrid))('$name', (entry) => {
    expect(checkCase(entry, { method: 'obstacle' }).warnings).toEqual([]);
  });
});

describe('core', () => {
  test.each(referenceCases('core', /^(one|two)-(?!.*high-accuracy)/))('$name: price', (entry) => {
    checkCase({ ...entry, job: { ...entry.job, outputs: [] } }, { method: 'obstacle', priceWithin: 0.003 });
  });

  test.each(referenceCases('core', /^(one-put|one-call|two-mixed|two-spread-put|two-exercise-now)$/))(
    '$name: Greeks',
    (entry) => {
      const greeks = Object.entries(entry.expect).filter(([path]) => !path.startsWith('boundary'));
      const job = { ...entry.job, outputs: ['greeks'] };
      checkCase({ ...entry, job, expect: Object.fromEntries(greeks) }, { method: 'obstacle' });
    },
  );

  test('holds an option that is half a percent from its boundary, with the gamma of one that is held', () => {
    const [{ job, expect: wanted }] = referenceCases('core', /^two-near-boundary$/);
    const { exerciseNow, gamma } = value({ ...job, method: 'obstacle', outputs: ['greeks'] });
    expect(exerciseNow).toBe(false);
    expect(Math.abs(gamma[0][0] / wanted.gamma.value[0][0] - 1)).toBeLessThan(0.03);
  });

  test('high accuracy meets its own target', () => {
    const [{ job, expect: wanted }] = referenceCases('core', /^one-put-high-accuracy$/);
    const { price, errorEstimate } = value({ ...job, method: 'obstacle' });
    expect(errorEstimate).toBeLessThan(1e-4);
    expect(Math.abs(price - wanted.price.value)).toBeLessThan(3 * errorEstimate);
  });
});

describe('refusals', () => {
  test('more than three state variables', () => {
    const job = { ...referenceJob('contracts', 'bermudan-max-call-5'), method: 'obstacle' };
    expect(() => value(job)).toThrow('obstacle cannot value more than 3 assets, and this has 5');
  });

  test('more dates than a grid can step through', () => {
    const job = referenceJob('contracts', 'bermudan-max-call-3');
    const exercise = Array.from({ length: 2000 }, (_, k) => (k + 1) / 1000);
    const run = () => value({ ...job, contract: { ...job.contract, exercise }, method: 'obstacle', accuracy: 'fast' });
    expect(run).toThrow(expect.objectContaining({ code: 'not-converged' }));
  });
});
