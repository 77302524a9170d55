import { describe, expect, it } from 'vitest';
import { applicableMethods, parseJob, value } from '../../../src-engine/index.ts';
import { checkCase, referenceCases, referenceJob } from '../reference.ts';

describe('real markets', () => {
  it.each(referenceCases('real'))('$name goes to projection, and is right without a warning', (entry) => {
    const { method, warnings, boundary } = checkCase(entry);
    expect(method).toBe('projection');
    expect(warnings).toEqual([]);
    expect([boundary.level, boundary.trigger, boundary.next].some(Boolean) || boundary.heldToExpiry).toBe(true);
  });
});

const applies = ({ job, refuse }) =>
  !refuse && applicableMethods(parseJob(job)).some(({ method, objection }) => method === 'projection' && !objection);

describe.each(['contracts', 'edges', 'models'])('%s', (file) => {
  it.each(referenceCases(file).filter(applies))('$name', (entry) => {
    checkCase(entry, { method: 'projection' });
  });
});

describe('lognormal baskets', () => {
  const cases = [...referenceCases('core', /^(two|three)-(?!index)/), ...referenceCases('many')];
  it.each(cases)('$name: price', (entry) => {
    const priceWithin = [0.001, 0.003][entry.job.market.assets.length - 2] ?? 0.005;
    checkCase({ ...entry, job: { ...entry.job, outputs: [] } }, { method: 'projection', priceWithin });
  });
});

it('refuses what is not linear, and stochastic variance', () => {
  const run = (file, name) => () => value({ ...referenceJob(file, name), method: 'projection' });
  expect(run('contracts', 'min-put-two')).toThrow('needs a linear payoff, and this is a min');
  expect(run('models', 'heston-0.25-10')).toThrow('cannot value stochastic variance');
});
